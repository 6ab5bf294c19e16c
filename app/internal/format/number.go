// Package format writes numbers for people, and JSON for programs.
package format

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Missing stands for a figure that cannot be had.
const Missing = "—"

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Exact writes x with every digit that it needs to be read back.
func Exact(x float64) string {
	if x == 0 {
		return "0" // never −0
	}
	if size := math.Abs(x); size < 1e-6 || size >= 1e21 {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Fixed writes x with the given decimals, or with an exponent if it is huge.
func Fixed(x float64, decimals int) string {
	if !Finite(x) || math.Abs(x) >= 1e13 {
		return Digits(x, 7)
	}
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// Digits writes x to at most n significant digits.
func Digits(x float64, n int) string {
	if !Finite(x) {
		return Missing
	}
	text := strconv.FormatFloat(x, 'e', n-1, 64)
	rounded, err := strconv.ParseFloat(text, 64)
	if size := math.Abs(rounded); err == nil && (size == 0 || size >= 1e-4 && size < 1e9) {
		return Exact(rounded)
	}
	mantissa, exponent, _ := strings.Cut(text, "e")
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimRight(strings.TrimRight(mantissa, "0"), ".")
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(power)
}

// Money writes an amount with the given decimals if the spot is about 100, and
// with more or fewer for a smaller or larger one.
func Money(x, spot float64, decimals int) string {
	switch {
	case spot < 1e-4:
		return Digits(x, decimals+1)
	case spot < 0.1:
		decimals += 2 - int(math.Log10(spot))
	case spot < 10:
		decimals++
	case spot >= 1e4:
		decimals = max(decimals-2, 2)
	}
	return Fixed(x, decimals)
}

// Percent writes a fraction as a percentage, to n significant digits.
func Percent(x float64, n int) string {
	if !Finite(x) {
		return Missing
	}
	return Digits(100*x, n) + "%"
}

// Signed puts a plus before a number that is not negative.
func Signed(number string) string {
	if strings.HasPrefix(number, "-") || strings.Trim(number, "0.") == "" || number == Missing {
		return number
	}
	return "+" + number
}

// Count writes a whole number with commas.
func Count(n int) string {
	if n < 0 {
		return "-" + Count(-n)
	}
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return Count(n/1000) + "," + strconv.Itoa(1000 + n%1000)[1:]
}

// Plural writes a count and its noun, as in "1 step" and "2 steps".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Quote puts a user's text in a message: short, and with no control characters.
func Quote(text string) string {
	const most = 40
	if utf8.RuneCountInString(text) > most {
		text = string([]rune(text[:min(len(text), 4*most)])[:most]) + "…"
	}
	return strconv.Quote(text)
}

// List joins words as in "a, b or c".
func List(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

// Padding returns the spaces that bring some text up to a width.
func Padding(text string, width int) string {
	return strings.Repeat(" ", max(width-utf8.RuneCountInString(text), 0))
}

// Zeros writes a whole number with at least some digits.
func Zeros(n, digits int) string {
	text := strconv.Itoa(n)
	return strings.Repeat("0", max(digits-len(text), 0)) + text
}

// Error joins the parts of a message. It stands in for package fmt, which is too large for the page's download.
func Error(message ...string) error { return errors.New(strings.Join(message, "")) }

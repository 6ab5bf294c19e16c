// Package numeral reads numbers as people type and save them.
package numeral

import (
	"errors"
	"strconv"
	"strings"
	"unicode"

	"trellis/app/internal/format"
)

// A Mark says which character is the decimal mark.
type Mark byte

// The decimal marks.
const (
	Unknown Mark = 0
	Point   Mark = '.'
	Comma   Mark = ','
)

// ErrSyntax means that the text is not a number at all.
var ErrSyntax = errors.New("not a number")

// Tidy trims text and replaces typographic minus signs, spaces and wide letters with plain ones.
func Tidy(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return text
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '−' || r >= '‐' && r <= '—':
			return '-'
		case r >= '！' && r <= '～': // full width, from East Asian keyboards
			return r - '！' + '!'
		case r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\ufeff':
			return -1
		case unicode.IsSpace(r):
			return ' '
		}
		return r
	}, text))
}

// Parse reads a decimal number, times 10^shift. It allows thousands separators
// and an exponent, but not hexadecimal, infinity or NaN. Where the digits do
// not tell, a point is decimal and a comma is refused.
func Parse(text string, shift int) (float64, error) {
	text = Tidy(text)
	digits, sign := text, ""
	if digits != "" && (digits[0] == '-' || digits[0] == '+') {
		sign, digits = digits[:1], strings.TrimSpace(digits[1:])
	}
	if at := strings.IndexAny(digits, "eE"); at >= 0 {
		power, err := strconv.ParseInt(digits[at+1:], 10, 16)
		if err != nil {
			return 0, ErrSyntax
		}
		digits, shift = digits[:at], shift+int(power)
	}
	mark := Evidence(digits)
	if mark == Unknown {
		if whole, fraction, found := strings.Cut(digits, ","); found {
			return 0, format.Error(format.Quote(text), " could be read two ways; write ", sign+whole, fraction, " or ",
				sign+whole, ".", fraction, ", or with a decimal comma ", sign+whole, ",", fraction, "0")
		}
		mark = Point
	}
	whole, fraction, _ := strings.Cut(digits, string(rune(mark)))
	whole, ok := ungroup(whole)
	if !ok || !isDigits(whole+fraction) {
		return 0, ErrSyntax
	}
	number := sign + whole + "." + fraction
	if shift != 0 {
		number += "e" + strconv.Itoa(shift)
	}
	x, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return 0, format.Error(format.Quote(text), " is too large; use a smaller number")
	}
	return x, nil
}

// Evidence returns the decimal mark that a number's digits and separators
// prove, or Unknown if they could go either way, as 1,000 and 1.000 can.
func Evidence(digits string) Mark {
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 {
		return Unknown
	}
	mark, before, after := Mark(digits[last]), digits[:last], digits[last+1:]
	switch {
	case strings.IndexByte(before, byte(mark)) >= 0:
		return Point + Comma - mark // it repeats, so it marks thousands
	case len(after) == 3 && isDigits(after) && len(before) <= 3 && isDigits(before) && before[0] != '0':
		return Unknown
	}
	return mark
}

// ungroup removes the separators from 1,234,567 and from Indian 12,34,567.
func ungroup(whole string) (string, bool) {
	whole = strings.ReplaceAll(whole, "’", "'")
	at := strings.IndexAny(whole, ",.' ")
	if at < 0 {
		return whole, true
	}
	groups := strings.Split(whole, whole[at:at+1])
	ok := at >= 1 && at <= 3 && whole[0] != '0' && len(groups[len(groups)-1]) == 3
	for _, group := range groups[1:] {
		ok = ok && (len(group) == 3 || len(group) == 2 && whole[at] == ',')
	}
	return strings.Join(groups, ""), ok
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

var currencies = []string{"US$", "R$", "CHF", "USD", "EUR", "GBP", "zł", "$", "€", "£", "¥", "₹"}

// WithoutCurrency removes a currency sign from either end of an amount.
func WithoutCurrency(text string) string {
	text = Tidy(text)
	amount := strings.TrimPrefix(text, "-")
	for _, currency := range currencies {
		if rest, found := strings.CutPrefix(amount, currency); found {
			return text[:len(text)-len(amount)] + strings.TrimSpace(rest)
		}
		if rest, found := strings.CutSuffix(text, currency); found {
			return strings.TrimSpace(rest)
		}
	}
	return text
}

// Plainly reads digits with at most one point, as most numbers are, faster than [Parse] does.
func Plainly(text string) (x float64, plain bool) {
	if strings.ContainsFunc(text, func(r rune) bool { return (r < '0' || r > '9') && r != '.' }) {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil
}

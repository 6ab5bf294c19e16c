package fault

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Digits writes a number to some significant digits.
func Digits(x float64, digits int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "an undefined number"
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

// Plain writes a number as it was most likely typed.
func Plain(x float64) string { return Digits(x, 10) }

// Percent writes a fraction as a percentage.
func Percent(x float64) string {
	if x *= 100; math.IsNaN(x) || math.IsInf(x, 0) {
		return Plain(x)
	}
	return Plain(x) + "%"
}

// Years writes a time.
func Years(x float64) string {
	if x == 1 {
		return "1 year"
	}
	return Plain(x) + " years"
}

// Grouped writes a count with commas.
func Grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return Grouped(n/1000) + "," + strconv.Itoa(1000 + n%1000)[1:]
}

// Steps writes a step count.
func Steps(n int) string {
	if n == 1 {
		return "1 step"
	}
	return Grouped(n) + " steps"
}

// Apart writes a number to six digits, or to as many as leave it on its own side of some others.
func Apart(x float64, others ...float64) string {
	for digits := 6; ; digits++ {
		text := Digits(x, digits)
		shown, _ := strconv.ParseFloat(text, 64)
		misleads := func(other float64) bool { return cmp.Compare(shown, other) != cmp.Compare(x, other) }
		if digits >= 17 || !slices.ContainsFunc(others, misleads) && !strings.Contains(text, "e+0") {
			return text
		}
	}
}

// Exact writes a number with every digit that it has.
func Exact(x float64) string { return Apart(x, x) }

// Outside writes a number that is not between two others, even where its digits would be theirs.
func Outside(x, lo, hi float64, spell func(float64) string) string {
	switch text := spell(x); {
	case x > hi && text == spell(hi):
		return "a number just above " + text
	case x < lo && text == spell(lo):
		return "a number just below " + text
	default:
		return text
	}
}

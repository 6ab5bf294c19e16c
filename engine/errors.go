package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// An InputError says why a problem cannot be priced, and what to do about it.
type InputError struct {
	Field   string // the key of the vocabulary at fault, such as "steps"
	Message string // its value, what is wrong, and the remedy
}

func (e *InputError) Error() string { return e.Field + ": " + e.Message }

func refuse(field, format string, args ...any) error {
	return &InputError{Field: field, Message: fmt.Sprintf(format, args...)}
}

// plain writes a number for a message.
func plain(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "an undefined number"
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}

// apart writes a number to six digits, or to as many as leave it on its own side of some others.
func apart(x float64, others ...float64) string {
	for digits := 6; ; digits++ {
		text := strconv.FormatFloat(x, 'g', digits, 64)
		shown, _ := strconv.ParseFloat(text, 64)
		misleads := func(other float64) bool { return cmp.Compare(shown, other) != cmp.Compare(x, other) }
		if digits >= 17 || !slices.ContainsFunc(others, misleads) && !strings.Contains(text, "e+0") {
			return text
		}
	}
}

// outside writes a number that is not between two others, even where its digits would be theirs.
func outside(x, lo, hi float64, spell func(float64) string) string {
	switch text := spell(x); {
	case x > hi && text == spell(hi):
		return "a number just above " + text
	case x < lo && text == spell(lo):
		return "a number just below " + text
	default:
		return text
	}
}

func percent(x float64) string {
	if x *= 100; math.IsNaN(x) || math.IsInf(x, 0) {
		return plain(x)
	}
	return plain(x) + "%"
}

// grouped writes a count with commas.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

func stepCount(n int) string {
	if n == 1 {
		return "1 step"
	}
	return grouped(n) + " steps"
}

package engine

import (
	"errors"
	"fmt"
	"math"
	"strconv"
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

// isRefusal tells bad input from an error that should end the work, such as a cancellation.
func isRefusal(err error) bool { return errors.As(err, new(*InputError)) }

// plain writes a number for a message.
func plain(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "an undefined number"
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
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

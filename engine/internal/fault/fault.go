// Package fault words the engine's refusals: each names a field, its value and the remedy.
package fault

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Refusal says why input cannot be priced, and what to do about it.
type Refusal struct{ Field, Message string }

func (r *Refusal) Error() string { return r.Field + ": " + r.Message }

// Refuse joins the parts of a message.
func Refuse(field string, message ...string) error { return &Refusal{field, strings.Join(message, "")} }

// A Hindrance keeps a method from pricing valid input. It has no remedy yet:
// those are found by trial, once it is known that the user will see it.
type Hindrance struct{ Field, Fault string }

func (h *Hindrance) Error() string { return h.Field + ": " + h.Fault }

// Hinder joins the parts of a hindrance's fault.
func Hinder(field string, fault ...string) error { return &Hindrance{field, strings.Join(fault, "")} }

// The limits on input, which keep every intermediate result finite.
const (
	MinMoney  = 1e-9
	MaxMoney  = 1e12
	MaxRate   = 5
	MaxVol    = 10
	MaxExpiry = 1000
	MaxDates  = 400 // dividends, and exercise times

	maxGrowth = 50 // of a rate times the expiry
)

// Within refuses a number outside a range.
func Within(field string, x, lo, hi float64, spell func(float64) string) error {
	if x >= lo && x <= hi {
		return nil
	}
	return Refuse(field, Outside(x, lo, hi, spell), " is out of range; use ", spell(lo), " to ", spell(hi))
}

// Count refuses a count that is not from 1 to most.
func Count(field string, n, most int) error {
	if n >= 1 && n <= most {
		return nil
	}
	return Refuse(field, Grouped(n), " is out of range; use 1 to ", Grouped(most))
}

// Money refuses what is not a price.
func Money(field string, x float64) error {
	if x <= 0 {
		return Refuse(field, Plain(x), " is not a price; use a number above 0")
	}
	return Within(field, x, MinMoney, MaxMoney, Plain)
}

// Rate refuses a yearly rate that is too large, alone or over an expiry.
func Rate(field string, x, expiry float64) error {
	if math.Abs(x) <= MaxRate && math.Abs(x*expiry) > maxGrowth {
		return Refuse(field, Percent(x), " over ", Years(expiry), " compounds beyond what can be computed; keep ",
			field, " × expiry within ±", Grouped(maxGrowth))
	}
	return Within(field, x, -MaxRate, MaxRate, Percent)
}

// OneOf refuses a name that is not allowed.
func OneOf(field, name string, allowed ...string) error {
	if slices.Contains(allowed, name) {
		return nil
	}
	return Refuse(field, strconv.Quote(name), " is not known; use ", strings.Join(allowed, " or "))
}

// Find returns the part with a name, or a refusal that lists the others.
func Find[T any](field, name string, parts []T, nameOf func(T) string, more ...string) (part T, err error) {
	if at := slices.IndexFunc(parts, func(part T) bool { return nameOf(part) == name }); at >= 0 {
		return parts[at], nil
	}
	var names []string
	for _, part := range parts {
		names = append(names, nameOf(part))
	}
	return part, OneOf(field, name, append(names, more...)...)
}

package state

import (
	"cmp"
	"math"
	"strings"
	"unicode"

	"trellis/app/internal/format"
	"trellis/app/internal/numeral"
	"trellis/app/scenario"
)

// The edits that change a field for the user. Unlike typing, they send its new text back.
const (
	Adopt  = "adopt" // a volatility in percent, in place of the market price
	Refine = "turn-refine-on"
	raise  = "raise" // the named field, by one in its last digit
	lower  = "lower"
)

// accept applies one of those, and reports whether the edit was one.
func (st *Page) accept(e Edit) bool {
	switch vol, _ := scenario.Lookup("vol"); e.Name {
	case Adopt:
		st.give("premium", "")
		st.give("vol", vol.FromForm(e.Value))
	case Refine:
		st.give("refine", "true")
	case raise:
		st.nudge(e.Value, 1)
	case lower:
		st.nudge(e.Value, -1)
	default:
		return false
	}
	return true
}

// nudge keeps a field's decimals and its unit. It leaves alone what is not one plain number, such as a date.
func (st *Page) nudge(name string, by float64) {
	key, known := scenario.Lookup(name)
	if !known || !key.Numeric() || isOption(name) {
		return
	}
	text := cmp.Or(key.ToForm(st.Typed[name]), key.Default)
	number := strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == '%' || r == ' ' })
	x, plain := numeral.Plainly(strings.TrimPrefix(number, "-"))
	if !plain {
		return
	} else if number[0] == '-' {
		x = -x
	}
	_, decimals, _ := strings.Cut(number, ".")
	unit := text[len(number):]
	if key.Unit == "%" {
		unit = "%" // as a fraction it would lose its trailing zeros, and the next nudge be ten times as large
	}
	nudged := format.Fixed(x+by*math.Pow10(-len(decimals)), len(decimals)) + unit
	if key.Check(nudged) == nil {
		st.give(name, nudged)
	}
}

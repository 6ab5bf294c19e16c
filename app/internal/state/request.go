package state

import (
	"cmp"

	"trellis/app/scenario"
)

// A Request asks for the page to be brought up to date. Package view describes its fields.
type Request struct {
	Open        bool
	Link        string
	Edits       []Edit
	Room        Room
	CommaKeypad bool
}

// An Edit is a control's name and what it now holds, or an action and its argument.
type Edit struct{ Name, Value string }

// A Room is what the page has measured of its own layout.
type Room struct {
	Width, HalfWidth     int // in pixels, of the view and of each of a pair in it
	Columns, HalfColumns int // of the lattice table that fit beside its panel, and in one of a pair
}

// usable fills in what was not measured, and keeps the rest within what can be drawn.
func (r Room) usable() Room {
	const narrowest, widest, usualColumns = 240, 2400, 7
	r.Width = min(max(r.Width, narrowest), widest)
	r.HalfWidth = min(max(cmp.Or(r.HalfWidth, r.Width), narrowest), widest)
	r.Columns = cmp.Or(r.Columns, usualColumns)
	r.HalfColumns = cmp.Or(r.HalfColumns, r.Columns)
	return r
}

// HasKeypad reports whether a phone's decimal keypad serves for a key. It has no signs and no letters.
func HasKeypad(key scenario.Key) bool { return key.Unit == "$" }

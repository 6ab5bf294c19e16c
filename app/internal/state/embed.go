package state

import (
	"slices"

	"trellis/app/scenario"
)

// An Access is what a user may do with an input.
type Access string

// The kinds of access.
const (
	Editable Access = "editable"
	Locked   Access = "locked"
	Hidden   Access = "hidden"
)

// Access decides for one input. An embed that lists none shows the first few.
func (st *Page) Access(key scenario.Key) Access {
	switch d := st.Display; {
	case !st.Uses(key):
		return Hidden
	case !d.Embed:
		return Editable
	case slices.Contains(d.Lock, key.Name):
		return Locked
	case slices.Contains(d.Show, key.Name), slices.Contains(d.Show, key.Follows()), d.Show == nil && st.Prominent(key):
		return Editable
	}
	return Hidden
}

// Prominent reports whether an input is one of the first few, has been set, or comes with a choice that has.
func (st *Page) Prominent(key scenario.Key) bool {
	_, set := st.Typed[key.Name]
	return key.Group == "" || set || key.Required() || key.Follows() != ""
}

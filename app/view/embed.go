package view

import (
	"maps"
	"slices"

	"trellis/app/scenario"
)

// An access is what a user may do with an input.
type access string

const (
	editable access = "editable"
	locked   access = "locked"
	hidden   access = "hidden"
)

// access decides for one input. An embed that lists none shows the first few.
func (st *state) access(key scenario.Key) access {
	d := st.Display
	switch {
	case !st.Uses(key):
		return hidden
	case !d.Embed:
		return editable
	case slices.Contains(d.Lock, key.Name):
		return locked
	case slices.Contains(d.Show, key.Name), slices.Contains(d.Show, key.Follows()), d.Show == nil && st.prominent(key):
		return editable
	}
	return hidden
}

// prominent reports whether an input is one of the first few, has been set, or comes with a choice that has.
func (st *state) prominent(key scenario.Key) bool {
	_, set := st.values[key.Name]
	return key.Group == "" || set || key.Required() || key.Follows() != ""
}

// unrestricted returns a link's values without an embed's restrictions.
func unrestricted(values scenario.Values) scenario.Values {
	values = maps.Clone(values)
	for _, name := range embedOptions {
		delete(values, name)
	}
	return values
}

// scene returns a link to another scenario that stays inside this embed, if this is one.
func (st *state) scene(link string) string {
	values := scenario.ReadState(link)
	for _, name := range embedOptions {
		if text := st.used[name]; text != "" {
			values[name] = text
		}
	}
	return values.Link()
}

var embedOptions = []string{"embed", "show", "lock"}

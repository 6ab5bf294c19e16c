package views

import (
	"strconv"
	"strings"

	"trellis/app/internal/state"
	"trellis/app/scenario"
	"trellis/engine"
)

// A cursor is the table's window and the chosen node, as actions move them.
type cursor struct {
	window
	node scenario.Place
	st   *state.Page
}

// Act applies a page's actions, and keeps the window and the chosen node on the lattice.
func (v *View) Act(st *state.Page) {
	// Only the lattice's shape matters here, which does not depend on the market.
	const anyVol = 0.2
	shape := st.Problem
	if st.Premium != nil && st.Traits.HasVol {
		shape.Model.Vol, shape.Market.Rate, shape.Market.Yield = anyVol, 0, 0
	}
	l, err := engine.Describe(shape)
	if st.Faults != nil || err != nil {
		return
	}
	columns := st.Room.Columns
	if v.columns != nil {
		columns = v.columns(st.Room)
	}
	c := cursor{newWindow(st, l, columns), nearest(l, st.Display.Node), st}
	if st.Opened && st.Typed["window"] == "" {
		c.reveal(c.node)
	}
	for _, action := range st.Actions {
		if c.move(action); v.act != nil {
			v.act(&c, action)
		}
		c.clamp()
	}
	st.Display.Node, st.Display.Window = c.node, c.Place
	st.Set("node", c.node.String(), "0:0")
	st.Set("window", c.String(), "0:0")
}

func (c *cursor) move(action state.Edit) {
	first, second, _ := strings.Cut(action.Value, ":")
	steps, _ := strconv.Atoi(first)
	levels, _ := strconv.Atoi(second)
	switch action.Name {
	case "pan":
		c.Step, c.Level = c.Step+steps, c.Level+levels
	case "first-step":
		c.Step = steps
	case "move":
		if c.Branches == 2 && steps == 0 {
			levels *= 2
		}
		c.choose(c.node.Step+steps, c.node.Level+levels)
	case "go":
		c.choose(steps, levels)
	}
}

func (c *cursor) choose(step, level int) {
	c.node = nearest(c.Lattice, scenario.Place{Step: step, Level: level})
	c.reveal(c.node)
}

package view

import (
	"cmp"
	"math"

	"trellis/app/chart"
	"trellis/app/internal/format"
	"trellis/engine"
)

func exerciseOf(c engine.Contract) engine.Exercise {
	if c.Payoff == engine.Russian {
		return cmp.Or(c.Exercise, engine.American)
	}
	return cmp.Or(c.Exercise, engine.European)
}

func contractName(c engine.Contract) string {
	exercise, kind := capital(string(exerciseOf(c))), string(c.Type)
	switch c.Payoff {
	case engine.Russian:
		return "Russian option, " + exercise + " exercise"
	case engine.Barrier:
		kind = map[engine.Knock]string{engine.DownOut: "down-and-out ", engine.DownIn: "down-and-in ", engine.UpOut: "up-and-out ", engine.UpIn: "up-and-in "}[c.Knock] + kind
	default:
		kind = map[engine.Payoff]string{
			engine.Digital: "digital ", engine.LookbackFixed: "fixed lookback ", engine.LookbackFloating: "floating lookback ", engine.Asian: "Asian ",
		}[c.Payoff] + kind
	}
	return exercise + " " + kind
}

func knocksIn(c engine.Contract) bool { return c.Knock == engine.DownIn || c.Knock == engine.UpIn }

// pathName names what a contract remembers of the path, if anything.
func pathName(c engine.Contract) string {
	switch {
	case c.Payoff == engine.Asian:
		return "average"
	case c.Payoff == engine.Russian, c.Payoff == engine.LookbackFixed && c.Type == engine.Call, c.Payoff == engine.LookbackFloating && c.Type == engine.Put:
		return "highest price"
	case c.Payoff == engine.LookbackFixed, c.Payoff == engine.LookbackFloating:
		return "lowest price"
	}
	return ""
}

// payoffSum writes out what exercise pays at a node.
func payoffSum(st *state, time float64, node engine.Node, s engine.State) string {
	c := st.Contract
	gets, gives := st.money(node.Spot), format.Exact(c.Strike)
	switch c.Payoff {
	case engine.Digital:
		return format.Exact(cmp.Or(c.Cash, 1)) + " if " + gets + map[engine.Type]string{engine.Call: " is above ", engine.Put: " is below "}[c.Type] + gives
	case engine.Russian:
		return format.Fixed(math.Exp(-c.Decay*time), 6) + " × " + st.money(s.Path)
	case engine.LookbackFloating:
		gives = st.money(s.Path)
	case engine.LookbackFixed, engine.Asian:
		gets = st.money(s.Path)
	}
	if c.Type == engine.Put {
		gets, gives = gives, gets
	}
	return "max(" + gets + " − " + gives + ", 0)"
}

// tableMeaning says what a cell's one value is, where a node has several.
func tableMeaning(st *state, l engine.Lattice) string {
	c := st.Contract
	switch {
	case pathName(c) != "":
		return "A node has a value for each " + pathName(c) + " so far. The table shows that of the most direct path; the node's panel lists the rest. "
	case c.Payoff != engine.Barrier:
		return ""
	}
	meaning := "✕ marks nodes at or past the barrier, where the option is dead. "
	if knocksIn(c) {
		meaning = "Values are for an option not yet knocked in. ◆ marks nodes at or past the barrier, where it becomes a vanilla. "
	}
	if l.Refined {
		meaning += "Refining has moved the root, to put a level on the barrier. "
	}
	return meaning
}

// contractMarks are the levels to draw across a lattice.
func contractMarks(c engine.Contract) []chart.Mark {
	return []chart.Mark{{Label: "Strike", At: c.Strike}, {Label: "Barrier", At: c.Barrier, Below: c.Barrier < c.Strike}, {Label: "Extreme so far", At: c.Extreme, Below: c.Extreme < c.Strike}}
}

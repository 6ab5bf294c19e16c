package views

import (
	"strconv"

	g "maragu.dev/gomponents"

	"trellis/app/internal/state"
	"trellis/app/internal/ui"
	"trellis/app/scenario"
	"trellis/engine"
)

// A window is the part of a lattice that the table shows.
type window struct {
	engine.Lattice
	scenario.Place     // its first step and middle level
	columns        int // steps shown
	reach          int // levels shown on each side of the middle
}

const (
	fewestColumns, mostColumns = 3, 14
	// The reach is less in an embed, and where a cell has a line for each of two states, or of more.
	usualReach, shortReach, shortestReach = 5, 4, 3
)

func newWindow(st *state.Page, l engine.Lattice, columns int) window {
	w := window{Lattice: l, Place: st.Display.Window}
	w.columns = min(max(columns, fewestColumns), mostColumns, l.Steps+1)
	switch w.reach = min(usualReach, l.Steps, max(w.columns-1, shortReach)); {
	case len(l.States) > 2:
		w.reach = min(w.reach, shortestReach)
	case st.Display.Embed || l.States != nil:
		w.reach = min(w.reach, shortReach)
	}
	w.clamp()
	return w
}

func (w *window) last() int { return w.Step + w.columns - 1 }

func (w *window) nodes() engine.Window {
	return engine.Window{FirstStep: w.Step, LastStep: w.last(), Low: w.Level - w.reach, High: w.Level + w.reach}
}

// clamp keeps the window over the lattice.
func (w *window) clamp() {
	w.Step = max(min(w.Step, w.Steps+1-w.columns), 0)
	room := max(w.last()-w.reach, 0)
	w.Level = max(min(w.Level, room), -room)
}

// reveal moves the window as little as it can to show a node and its branches.
func (w *window) reveal(node scenario.Place) {
	w.Step = max(min(w.Step, node.Step), node.Step+2-w.columns)
	w.Level = max(min(w.Level, node.Level+w.reach-1), node.Level-w.reach+1)
	w.clamp()
}

func (w *window) shows(node scenario.Place) bool {
	return node.Step >= w.Step && node.Step <= w.last() && abs(node.Level-w.Level) <= w.reach
}

func abs(n int) int { return max(n, -n) }

// nearest returns the lattice's node nearest to a place. Between two binomial
// nodes it takes the one nearer level 0.
func nearest(l engine.Lattice, p scenario.Place) scenario.Place {
	p.Step = max(min(p.Step, l.Steps), 0)
	p.Level = max(min(p.Level, p.Step), -p.Step)
	if l.Branches == 2 && (p.Step+p.Level)%2 != 0 {
		if p.Level > 0 {
			p.Level--
		} else {
			p.Level++
		}
	}
	return p
}

func (w *window) controls() g.Node {
	if w.columns > w.Steps && w.reach == w.Steps {
		return nil
	}
	room, page := max(w.last()-w.reach, 0), w.columns-1
	pan := func(arrow, label string, steps, levels int, stuck bool) g.Node {
		return ui.Button(arrow, ui.Edit("pan", scenario.Place{Step: steps, Level: levels}.String()),
			ui.Attrs("aria-label", label, "title", label), ui.Stuck(stuck))
	}
	return ui.El("div.toolbar", ui.Attrs("role", "group", "aria-label", "Move the window"),
		ui.Button("Today", ui.Edit("go", "0:0")),
		ui.El("input", ui.Attrs("type", "range", "name", "first-step", "aria-label", "First step shown",
			"min", "0", "max", strconv.Itoa(w.Steps+1-w.columns), "value", strconv.Itoa(w.Step))),
		ui.Button("Expiry", ui.Edit("go", scenario.Place{Step: w.Steps, Level: w.Level}.String())),
		ui.El("span.arrows",
			pan("←", "Earlier steps", -page, 0, w.Step == 0),
			pan("→", "Later steps", page, 0, w.last() == w.Steps),
			pan("↑", "Higher prices", 0, w.reach, w.Level == room),
			pan("↓", "Lower prices", 0, -w.reach, w.Level == -room),
		),
	)
}

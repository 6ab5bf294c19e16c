package view

import (
	"strconv"
	"strings"

	"trellis/app/scenario"
	"trellis/engine"
)

// The table's measures in pixels, which the style sheet shares.
const (
	columnWidth = 79
	levelsWidth = 36
	panelWidth  = 310
	sideBySide  = 680 // from this width the node's panel is beside the table
)

// A window is the part of a lattice that the table shows.
type window struct {
	engine.Lattice
	scenario.Place     // its first step and middle level
	columns        int // steps shown
	reach          int // levels shown on each side of the middle
}

func (st *state) window(l engine.Lattice) window {
	width := st.width
	if st.Display.View == "diagram" {
		width = st.halfWidth()
	} else if width >= sideBySide {
		width -= panelWidth
	}
	w := window{Lattice: l, Place: st.Display.Window, reach: min(5, l.Steps)}
	w.columns = min(max((width-levelsWidth)/columnWidth, 3), 14, l.Steps+1)
	w.reach = min(w.reach, max(w.columns-1, 4))
	if len(l.States) > 2 {
		w.reach = min(w.reach, 3)
	} else if st.Display.Embed || l.States != nil {
		w.reach = min(w.reach, 4)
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

// placeWindow applies the actions that move the window or the chosen node, and
// keeps both on the lattice.
func (st *state) placeWindow() {
	// Only the lattice's shape matters here, which does not depend on the market.
	shape := st.Problem
	if st.Premium != nil {
		shape.Model.Vol, shape.Market.Rate, shape.Market.Yield = 0.2, 0, 0
	}
	l, err := engine.Describe(shape)
	if st.faults != nil || err != nil {
		return
	}
	w, node := st.window(l), nearest(l, st.Display.Node)
	if st.opened && st.values["window"] == "" {
		w.reveal(node)
	}
	for _, action := range st.actions {
		first, second, _ := strings.Cut(action.Value, ":")
		steps, _ := strconv.Atoi(first)
		levels, _ := strconv.Atoi(second)
		switch action.Name {
		case "pan":
			w.Step, w.Level = w.Step+steps, w.Level+levels
		case "first-step":
			w.Step = steps
		case "induct":
			// One more column of the step-through, or the first again after the last.
			front := l.Steps + 1 - st.Display.Reveal
			if front <= 0 || front > l.Steps {
				front = l.Steps
			} else {
				front = (front - 1) / stride(l) * stride(l)
			}
			st.Display.Reveal = l.Steps + 1 - front
			st.set("reveal", itoa(st.Display.Reveal), "")
			node = nearest(l, scenario.Place{Step: front, Level: node.Level})
			w.reveal(node)
		case "move":
			if l.Branches == 2 && steps == 0 {
				levels *= 2
			}
			steps, levels = node.Step+steps, node.Level+levels
			fallthrough
		case "go":
			node = nearest(l, scenario.Place{Step: steps, Level: levels})
			w.reveal(node)
		}
		w.clamp()
	}
	st.Display.Node, st.Display.Window = node, w.Place
	st.set("node", node.String(), "0:0")
	st.set("window", w.String(), "0:0")
}

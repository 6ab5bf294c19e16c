package views

import (
	"context"
	"strings"

	g "maragu.dev/gomponents"

	"trellis/app/internal/progress"
	"trellis/app/internal/state"
	"trellis/app/internal/ui"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// The lattice view is the table, beside the chosen node's panel.
var latticeView = View{
	Name: "lattice", Study: latticeStudy, draw: drawLattice,
	columns: func(room state.Room) int { return room.Columns },
	Command: &Command{
		Name: "lattice", Short: "List every node of the lattice",
		Long:    "A node's level is its ups less its downs. At most 2,100,000 nodes are listed.",
		Example: "--exercise=american --format=csv",
	},
}

// wholeLattice is the most steps whose every node the page exports.
const wholeLattice = 500

func drawLattice(ctx context.Context, st *state.Page) (g.Node, error) {
	l, err := engine.Describe(st.Problem)
	if err != nil {
		return nil, err
	}
	var fan g.Node
	if l.Split {
		if fan, err = drawFan(progress.Part(ctx, 0, 3), st, l, st.Room.HalfWidth, 0); err != nil {
			return nil, err
		}
	}
	table, err := latticeTable{st: st, window: newWindow(st, l, st.Room.Columns)}.draw(progress.Part(ctx, 1, 3))
	if err != nil {
		return nil, err
	}
	panel, err := nodePanel(progress.Part(ctx, 2, 3), st, l)
	const fewSteps = 3 // up to which the drawing is short enough to come first
	if fan != nil && l.Steps <= fewSteps {
		table = ui.El("div", fan, table)
	} else if fan != nil {
		table = ui.El("div", table, fan)
	}
	return ui.El("div.with-panel", table, panel), err
}

// latticeStudy lists every node.
func latticeStudy(ctx context.Context, s scenario.Scenario, _ func(sheet.Table)) (sheet.Table, error) {
	const all = 2 * engine.MaxSteps
	return listNodes(ctx, s.Problem, engine.Window{LastStep: all, Low: -all, High: all})
}

// listNodes lists those of a window, or of a lattice that is split, all of them.
func listNodes(ctx context.Context, p engine.Problem, w engine.Window) (table sheet.Table, err error) {
	l, err := engine.Describe(p)
	if err != nil {
		return table, err
	}
	traits := engine.Outline(p)
	table = sheet.Table{Columns: nodeColumns(l, traits), Notes: latticeNotes(p, traits, l)}
	if l.Split {
		forks, err := engine.Forks(ctx, p, l.Steps)
		for _, f := range forks {
			table.Rows = append(table.Rows, append(nodeRow(f.Node, l, traits), f.Path))
		}
		return table, err
	}
	w.Details = true
	nodes, err := engine.Nodes(ctx, p, w)
	table.Rows = make([][]any, len(nodes))
	for i, n := range nodes {
		table.Rows[i] = nodeRow(n, l, traits)
	}
	return table, err
}

func nodeColumns(l engine.Lattice, traits engine.Traits) []string {
	columns := []string{"step", "time", "level", "spot", "value", "exercised"}
	if traits.HasBarrier {
		columns = append(columns, "knocked")
	}
	for _, s := range l.States {
		columns = append(columns, "value_"+strings.ReplaceAll(strings.ReplaceAll(s.Name, " ", "_"), "'", ""))
	}
	if columns = append(columns, "shares", "bond", "state_price"); l.Split {
		columns = append(columns, "path")
	}
	return columns
}

func nodeRow(n engine.Node, l engine.Lattice, traits engine.Traits) []any {
	row := []any{n.Step, float64(n.Step) * l.Dt, n.Level, n.Spot, n.Value, n.Exercised}
	if traits.HasBarrier {
		row = append(row, n.Knocked)
	}
	for _, s := range n.Values {
		if row = append(row, nil); s.Reachable {
			row[len(row)-1] = s.Value
		}
	}
	if n.Hedge == nil {
		return append(row, nil, nil, n.StatePrice)
	}
	return append(row, n.Hedge.Shares, n.Hedge.Bond, n.StatePrice)
}

// latticeNotes say where the listed values are not quite those of the price.
func latticeNotes(p engine.Problem, traits engine.Traits, l engine.Lattice) (notes []string) {
	switch {
	case traits.Reference:
		notes = append(notes, "This is the plain trinomial lattice, so its root differs from the reference price.")
	case l.Refined:
		notes = append(notes,
			"The refined price is extrapolated from lattices like this one, so it differs a little from the root.")
	case p.Settings.Refine:
		notes = append(notes, "This is the plain lattice, so its root differs from the refined price.")
	}
	if traits.KnocksIn {
		notes = append(notes, "Values are for an option not yet knocked in, except at or past the barrier.")
	}
	if traits.Values != "" {
		notes = append(notes, traits.Values)
	}
	if l.Split {
		notes = append(notes, "The tree does not recombine, so a step and level may have several rows. "+
			"Where paths meet again, the highest is named.")
	} else if traits.Remembers != "" {
		notes = append(notes, "A node has a value for each path to it. These are the values of the most direct path.")
	}
	return notes
}

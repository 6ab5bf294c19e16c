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
	table, err := latticeTable{st: st, window: newWindow(st, l, st.Room.Columns)}.draw(progress.Part(ctx, 0, 2))
	if err != nil {
		return nil, err
	}
	panel, err := nodePanel(progress.Part(ctx, 1, 2), st, l)
	return ui.El("div.with-panel", table, panel), err
}

// latticeStudy lists every node.
func latticeStudy(ctx context.Context, s scenario.Scenario, _ func(sheet.Table)) (sheet.Table, error) {
	const all = 2 * engine.MaxSteps
	return listNodes(ctx, s.Problem, engine.Window{LastStep: all, Low: -all, High: all})
}

func listNodes(ctx context.Context, p engine.Problem, w engine.Window) (sheet.Table, error) {
	table := sheet.Table{Columns: []string{"step", "time", "level", "spot", "value", "exercised"}}
	l, err := engine.Describe(p)
	if err != nil {
		return table, err
	}
	traits := engine.Outline(p)
	nodes, err := engine.Nodes(ctx, p, w)
	table.Rows, table.Notes = make([][]any, len(nodes)), latticeNotes(p, traits, l)
	if traits.HasBarrier {
		table.Columns = append(table.Columns, "knocked")
	}
	for _, s := range l.States {
		table.Columns = append(table.Columns, "value_"+strings.ReplaceAll(strings.ReplaceAll(s.Name, " ", "_"), "'", ""))
	}
	for i, n := range nodes {
		row := []any{n.Step, float64(n.Step) * l.Dt, n.Level, n.Spot, n.Value, n.Exercised}
		if traits.HasBarrier {
			row = append(row, n.Knocked)
		}
		for _, s := range n.Values {
			if row = append(row, nil); s.Reachable {
				row[len(row)-1] = s.Value
			}
		}
		table.Rows[i] = row
	}
	return table, err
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
	if traits.Remembers != "" {
		notes = append(notes, "A node has a value for each path to it. These are the values of the most direct path.")
	}
	return notes
}

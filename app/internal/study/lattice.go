package study

import (
	"context"
	"strings"

	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// Lattice lists every node of a scenario's lattice.
func Lattice(ctx context.Context, s scenario.Scenario, _ func(sheet.Table)) (sheet.Table, error) {
	const all = 2 * engine.MaxSteps
	return Window(ctx, s, engine.Window{LastStep: all, Low: -all, High: all})
}

// Window lists the nodes in a part of a scenario's lattice.
func Window(ctx context.Context, s scenario.Scenario, w engine.Window) (sheet.Table, error) {
	table := sheet.Table{Columns: []string{"step", "time", "level", "spot", "value", "exercised"}}
	l, err := engine.Describe(s.Problem)
	if err != nil {
		return table, err
	}
	nodes, err := engine.Nodes(ctx, s.Problem, w)
	table.Rows, table.Notes = make([][]any, len(nodes)), latticeNotes(s.Problem, l)
	hasBarrier := s.Contract.Payoff == engine.Barrier
	if hasBarrier {
		table.Columns = append(table.Columns, "knocked")
	}
	for _, state := range l.States {
		table.Columns = append(table.Columns, "value_"+strings.NewReplacer(" ", "_", "'", "").Replace(state.Name))
	}
	for i, n := range nodes {
		table.Rows[i] = []any{n.Step, float64(n.Step) * l.Dt, n.Level, n.Spot, n.Value, n.Exercised}
		if hasBarrier {
			table.Rows[i] = append(table.Rows[i], n.Knocked)
		}
		for _, state := range n.Values {
			table.Rows[i] = append(table.Rows[i], map[bool]any{true: state.Value}[state.Reachable])
		}
	}
	return table, err
}

// latticeNotes say where the listed values are not quite those of the price.
func latticeNotes(p engine.Problem, l engine.Lattice) []string {
	var notes []string
	switch method := p.Settings.Method; {
	case method == engine.Reference || method == engine.BlackScholes:
		notes = append(notes, "This is the plain trinomial lattice, so its root differs from the reference price.")
	case l.Refined:
		notes = append(notes, "The refined price is extrapolated from lattices like this one, so it differs a little from the root.")
	case p.Settings.Refine:
		notes = append(notes, "This is the plain lattice, so its root differs from the refined price.")
	}
	switch c := p.Contract; {
	case c.Knock == engine.DownIn || c.Knock == engine.UpIn:
		notes = append(notes, "Values are for an option not yet knocked in, except at or past the barrier.")
	case c.Payoff != "" && c.Payoff != engine.Vanilla && c.Payoff != engine.Digital && c.Payoff != engine.Barrier:
		notes = append(notes, "A node has a value for each path to it. These are the values of the most direct path.")
	}
	return notes
}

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
	table.Rows = make([][]any, len(nodes))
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

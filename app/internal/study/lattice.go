package study

import (
	"context"

	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// Lattice lists every node of a scenario's lattice.
func Lattice(ctx context.Context, s scenario.Scenario) (sheet.Table, error) {
	table := sheet.Table{Columns: []string{"step", "time", "level", "spot", "value", "exercised"}}
	l, err := engine.Describe(s.Problem)
	if err != nil {
		return table, err
	}
	nodes, err := engine.Nodes(ctx, s.Problem, engine.Window{LastStep: l.Steps, Low: -l.Steps, High: l.Steps})
	table.Rows = make([][]any, len(nodes))
	for i, n := range nodes {
		table.Rows[i] = []any{n.Step, float64(n.Step) * l.Dt, n.Level, n.Spot, n.Value, n.Exercised}
	}
	return table, err
}

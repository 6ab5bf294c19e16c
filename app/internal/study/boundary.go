package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"trellis/app/internal/format"
	"trellis/app/internal/progress"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// Boundary is the early-exercise boundary over time, from the lattice and from
// the reference, with the early-exercise premium of each.
func Boundary(ctx context.Context, s scenario.Scenario, _ func(sheet.Table)) (sheet.Table, error) {
	table := sheet.Table{Columns: []string{"step", "time", "lattice", "reference", "lattice_far", "reference_far", "lattice_premium", "reference_premium"}}
	p := s.Problem
	if cmp.Or(p.Contract.Exercise, engine.European) == engine.European {
		p = exercised(p, engine.American)
		table.Notes = []string{"A European option cannot be exercised early, so this is the boundary of the American one."}
	}
	if !slices.Contains(latticeMethods, p.Settings.Method) {
		p = onMethod(p, map[bool]engine.Method{false: engine.Trinomial, true: engine.CRR}[p.Settings.Method == engine.BinomialSum])
	}
	own, premium, err := edgesAndPremium(progress.Part(ctx, 0, 2), p)
	if err != nil {
		return table, err
	}
	exact, exactPremium := make([]engine.Edge, len(own)), math.NaN()
	money := func(x float64) string { return format.Money(x, s.Market.Spot, 6) + " $" }
	sentence := "The early-exercise premium, the price less the European one, is " + money(premium) + " on this lattice"
	if noReference(p) == "" {
		shape, _ := engine.Describe(p) // it has just been drawn
		p.Settings = engine.Settings{Method: engine.Reference, Steps: shape.Steps}
		if exact, exactPremium, err = edgesAndPremium(progress.Part(ctx, 1, 2), p); err != nil {
			return table, err
		}
		sentence += " and " + money(exactPremium) + " by the reference"
	}
	for i, edge := range own {
		table.Rows = append(table.Rows, []any{edge.Step, edge.Time, OrNaN(edge.Near), OrNaN(exact[i].Near), OrNaN(edge.Far), OrNaN(exact[i].Far), premium, exactPremium})
	}
	where := fmt.Sprintf("Exercise when the asset is at or %s the boundary. The lattice's boundary can only lie on its nodes, so it moves in jumps, and it starts once the lattice is wide enough to reach it.",
		map[engine.Type]string{engine.Call: "above", engine.Put: "below"}[p.Contract.Type])
	if all := slices.Concat(own, exact); !slices.ContainsFunc(all, func(e engine.Edge) bool { return e.Near != nil }) {
		where = "Exercising early does not pay at any price within reach, so there is no boundary."
	} else if slices.ContainsFunc(all, func(e engine.Edge) bool { return e.Far != nil }) {
		where += " Here exercise stops again at a second, far boundary."
	}
	if state := map[engine.ModelKind]string{engine.Markov: "after a flat move", engine.Regime: "in today's regime"}[p.Model.Kind]; state != "" {
		where += " It depends on the model's state; this is the one " + state + "."
	}
	table.Notes = append(table.Notes, sentence+".", where)
	return table, nil
}

var latticeMethods = []engine.Method{
	engine.Trinomial, engine.Boyle, engine.KamradRitchken, engine.CRR, engine.JarrowRudd, engine.Tian, engine.LeisenReimer, engine.Custom,
}

func edgesAndPremium(ctx context.Context, p engine.Problem) ([]engine.Edge, float64, error) {
	edges, err := engine.Boundary(progress.Between(ctx, 0, 0.7), p)
	if err != nil {
		return nil, 0, err
	}
	var w sweep
	premium := w.price(progress.Between(ctx, 0.7, 0.85), p) - w.price(progress.Between(ctx, 0.85, 1), exercised(p, engine.European))
	return edges, max(premium, 0), cmp.Or(w.err, w.refusal)
}

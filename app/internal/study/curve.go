package study

import (
	"cmp"
	"context"
	"fmt"

	"trellis/app/internal/format"
	"trellis/app/internal/progress"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// Past everyStepUpTo steps, the curve has only sampledSteps rows.
const everyStepUpTo, sampledSteps = 2000, 100

// Curve is the paper's price curve: for each step n, the European option that
// expires at n·Δt, priced with n steps; and the true American price beside it.
func Curve(ctx context.Context, s scenario.Scenario, show func(sheet.Table)) (sheet.Table, error) {
	table := sheet.Table{Columns: []string{"step", "expiry", "black_scholes", "trinomial", "binomial", "american"}}
	if err := needsVol(s.Problem, "the price curve"); err != nil {
		return table, err
	}
	if !IsLognormal(s.Problem) {
		return table, &engine.InputError{Field: "model", Message: "the price curve compares lognormal methods, not model " + string(s.Model.Kind) + "; choose model lognormal"}
	}
	if payoff := cmp.Or(s.Contract.Payoff, engine.Vanilla); payoff != engine.Vanilla {
		return table, &engine.InputError{Field: "payoff", Message: "the price curve is of vanilla options, not " + string(payoff) + "; choose payoff vanilla"}
	}
	steps := cmp.Or(s.Settings.Steps, 500)
	rows := steps
	if steps > everyStepUpTo {
		rows = sampledSteps
		table.Notes = []string{fmt.Sprintf("With over %s steps, the curve is drawn at %d of them.", format.Count(everyStepUpTo), rows)}
	}
	var w sweep
	var peak, peakAt, american float64
	for i := 1; i <= rows && w.err == nil; i++ {
		n := i * steps / rows
		expiry := s.Contract.Expiry * float64(n) / float64(steps)
		p := expiring(exercised(s.Problem, engine.European), expiry)
		p.Settings.Steps = n
		part := progress.Part(ctx, i-1, rows)
		european := w.price(progress.Part(part, 0, 4), referenceOf(p))
		trinomial, binomial := w.price(progress.Part(part, 1, 4), onTrinomial(p)), w.price(progress.Part(part, 2, 4), onMethod(p, engine.CRR))
		american = w.price(progress.Part(part, 3, 4), referenceOf(exercised(p, engine.American)))
		if european >= peak {
			peak, peakAt = european, expiry
		}
		table.Rows = append(table.Rows, []any{n, expiry, european, trinomial, binomial, american})
		show(table)
	}
	money := func(x float64) string { return format.Money(x, s.Market.Spot, 4) }
	table.Notes = append(table.Notes, fmt.Sprintf("The European curve's highest point, %s at %s years, is only a lower bound on the American price, %s: "+
		"it is the worth of fixing the best exercise date today, while an American holder may choose after seeing how the price moves.",
		money(peak), format.Digits(peakAt, 4), money(american)))
	if dropsByCash(s.Problem) {
		table.Notes = append(table.Notes, "After a cash dividend there is no formula, so the Black-Scholes column is the European reference.")
	}
	return w.finish(table)
}

func onMethod(p engine.Problem, method engine.Method) engine.Problem {
	p.Settings.Method = method
	return p
}

// onTrinomial keeps the problem's method if it is a trinomial one.
func onTrinomial(p engine.Problem) engine.Problem {
	if isTrinomial(p.Settings.Method) {
		return p
	}
	return onMethod(p, engine.Trinomial)
}

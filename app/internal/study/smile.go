package study

import (
	"context"
	"math"

	"trellis/app/internal/progress"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// Smile is the Black-Scholes volatility that matches the model's European
// price, at strikes around the forward price.
func Smile(ctx context.Context, s scenario.Scenario, show func(sheet.Table)) (sheet.Table, error) {
	const strikes = 41
	table := sheet.Table{Columns: []string{"strike", "type", "price", "implied_vol"}}
	if err := needsVol(s.Problem, "a smile"); err != nil {
		return table, err
	}
	p := engine.Problem{Contract: engine.Contract{Expiry: s.Contract.Expiry}, Market: s.Market, Model: s.Model, Settings: s.Settings}
	if noReference(p) == "" {
		p = referenceOf(p)
	}
	m, centre := s.Model, forward(p)
	variance := m.Vol*m.Vol + m.JumpRate*(m.JumpMean*m.JumpMean+m.JumpVol*m.JumpVol)
	reach := min(2.5*math.Sqrt(max(variance, (variance+m.RegimeVol*m.RegimeVol)/2)*p.Contract.Expiry), 2)
	var w sweep
	for i := 0; i < strikes && w.err == nil; i++ {
		// Out of the money, the price is all time value, and so tells the volatility best.
		p.Contract.Strike, p.Contract.Type = centre*math.Exp(reach*(2*float64(i)/(strikes-1)-1)), engine.Call
		if i < strikes/2 {
			p.Contract.Type = engine.Put
		}
		price, implied := w.price(progress.Part(ctx, i, strikes), p), math.NaN()
		lognormal := referenceOf(p)
		lognormal.Model, lognormal.Market.DividendModel = engine.Model{}, engine.Escrowed
		if !math.IsNaN(price) {
			if vols, err := engine.ImpliedVol(progress.Between(ctx, float64(i+1)/strikes, float64(i+1)/strikes), lognormal, price); w.keep(err) {
				implied = vols[0]
			}
		}
		table.Rows = append(table.Rows, []any{p.Contract.Strike, string(p.Contract.Type), price, implied})
		show(table)
	}
	table.Notes = []string{map[bool]string{
		true:  "Under the lognormal model every strike has the same volatility, so the smile is flat. Choose another model to bend it.",
		false: "Each point is the volatility at which Black-Scholes gives this model's price for a European option. Heavy tails lift the wings; a heavier lower tail tilts the curve.",
	}[IsLognormal(p) && !dropsByCash(p)]}
	if m.Kind == engine.Markov {
		table.Notes = append(table.Notes, "The step is part of the Markov model, so these are its lattice's prices, and the ripples are its nodes.")
	}
	if dropsByCash(p) {
		table.Notes = append(table.Notes, "The prices are those with the spot dropping by each dividend. Black-Scholes takes the dividends as escrowed, and so needs a higher volatility to match them.")
	}
	return w.finish(table)
}

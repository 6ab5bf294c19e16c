package study

import (
	"context"
	"math"

	"trellis/app/internal/format"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// Distribution is the asset's price at expiry on the lattice, against the
// lognormal with the same forward price and volatility.
func Distribution(ctx context.Context, s scenario.Scenario, _ func(sheet.Table)) (sheet.Table, error) {
	table := sheet.Table{Columns: []string{"level", "spot", "chance", "density", "lognormal_density", "in_the_money"}}
	l, err := engine.Describe(s.Problem)
	if err != nil {
		return table, err
	}
	outcomes, err := engine.Distribution(ctx, s.Problem, l.Steps)
	if err != nil {
		return table, err
	}
	spacing := math.Log(l.Up/l.Down) / float64(l.Branches-1)
	spread := s.Model.Vol * math.Sqrt(s.Contract.Expiry)
	centre := math.Log(forward(s.Problem)) - spread*spread/2
	sign := map[engine.Type]float64{engine.Call: 1, engine.Put: -1}[s.Contract.Type]
	paying := 0.0
	for _, o := range outcomes {
		pays := sign*(o.Spot-s.Contract.Strike) > 0
		if pays {
			paying += o.Chance
		}
		z := (math.Log(o.Spot) - centre) / spread
		lognormal := math.Exp(-z*z/2) / (math.Sqrt(2*math.Pi) * spread * o.Spot)
		table.Rows = append(table.Rows, []any{o.Level, o.Spot, o.Chance, o.Chance / (o.Spot * spacing), lognormal, pays})
	}
	sentence := "The chance of ending in the money is " + format.Percent(min(paying, 1), 4) + " on the lattice"
	if spread > 0 {
		sentence += " and " + format.Percent(math.Erfc(sign*(math.Log(s.Contract.Strike)-centre)/spread/math.Sqrt2)/2, 4) + " under the lognormal"
	}
	table.Notes = []string{sentence + ". These are the pricing (risk-neutral) chances, not a forecast."}
	if len(s.Market.Dividends) > 0 && s.Market.DividendModel != engine.Escrowed {
		table.Notes = append(table.Notes, "This picture takes each cash dividend as a fixed share of the price, so it is a little too narrow. The price itself does not.")
	}
	return table, nil
}

// forward is the asset's mean price at expiry.
func forward(p engine.Problem) float64 {
	drift, spot := p.Market.Rate-p.Market.Yield, p.Market.Spot
	for _, d := range Paid(p) {
		spot -= d.Amount * math.Exp(-drift*d.Time)
	}
	return spot * math.Exp(drift*p.Contract.Expiry)
}

// Paid returns the cash dividends that count: after today, and up to expiry.
func Paid(p engine.Problem) []engine.Dividend {
	var paid []engine.Dividend
	for _, d := range p.Market.Dividends {
		if d.Time > 1e-9 && d.Time <= p.Contract.Expiry+1e-9 {
			paid = append(paid, d)
		}
	}
	return paid
}

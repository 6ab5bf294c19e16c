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
// lognormal with the same forward price and volatility; under another model,
// with the same variance as that gives.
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
	deviation, skewness, kurtosis := logMoments(outcomes)
	if !IsLognormal(s.Problem) {
		spread = deviation
	}
	centre := math.Log(forward(s.Problem)) - spread*spread/2
	sign := map[engine.Type]float64{engine.Call: 1, engine.Put: -1}[s.Contract.Type]
	payoff := s.Contract.Payoff
	byFinalPrice := payoff == "" || payoff == engine.Vanilla || payoff == engine.Digital
	paying := 0.0
	for _, o := range outcomes {
		var pays any // nothing, where the price at expiry does not decide it
		if byFinalPrice {
			pays = sign*(o.Spot-s.Contract.Strike) > 0
		}
		if pays == true {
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
	table.Notes = []string{sentence + ". These are the pricing (risk-neutral) chances, not a forecast.",
		"The log return has a deviation of " + format.Percent(deviation/math.Sqrt(s.Contract.Expiry), 4) + " a year, skewness " + format.Fixed(skewness, 3) +
			" and kurtosis " + format.Fixed(kurtosis, 3) + ". The lognormal has skewness 0 and kurtosis 3; more kurtosis means heavier tails."}
	if !byFinalPrice {
		table.Notes[0] = "This payoff depends on the path, so the price at expiry alone does not decide it. These are the pricing (risk-neutral) chances, not a forecast."
	}
	if dropsByCash(s.Problem) {
		table.Notes = append(table.Notes, "A cash dividend is a larger share of a low price than of a high one, so this is wider than the lognormal.")
	}
	return table, nil
}

// logMoments returns the deviation, skewness and kurtosis of the log price.
func logMoments(outcomes []engine.Outcome) (deviation, skewness, kurtosis float64) {
	var mean, second, third, fourth float64
	for _, o := range outcomes {
		mean += o.Chance * math.Log(max(o.Spot, 1e-300))
	}
	for _, o := range outcomes {
		x := math.Log(max(o.Spot, 1e-300)) - mean
		second, third, fourth = second+o.Chance*x*x, third+o.Chance*x*x*x, fourth+o.Chance*x*x*x*x
	}
	return math.Sqrt(second), third / math.Pow(second, 1.5), fourth / (second * second)
}

// forward is the asset's mean price at expiry.
func forward(p engine.Problem) float64 {
	drift, spot := p.Market.Rate-p.Market.Yield, p.Market.Spot
	for _, d := range Paid(p) {
		spot -= d.Amount * math.Exp(-drift*d.Time)
	}
	return spot * math.Exp(drift*p.Contract.Expiry)
}

// Paid returns the cash dividends that count: above 0, after today, and up to expiry.
func Paid(p engine.Problem) []engine.Dividend {
	var paid []engine.Dividend
	for _, d := range p.Market.Dividends {
		if d.Amount > 0 && d.Time > 1e-9 && d.Time <= p.Contract.Expiry+1e-9 {
			paid = append(paid, d)
		}
	}
	return paid
}

// dropsByCash reports whether the price falls by a fixed amount before expiry,
// after which it is no longer lognormal.
func dropsByCash(p engine.Problem) bool {
	return Paid(p) != nil && p.Market.DividendModel != engine.Escrowed
}

package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"trellis/app/internal/progress"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// Varied returns the input that the sensitivity view varies, and its value now.
func Varied(s scenario.Scenario) (scenario.Key, float64) {
	key, _ := scenario.Lookup(cmp.Or(s.Display.Against, "spot"))
	if !s.Uses(key) {
		key, _ = scenario.Lookup("spot")
	}
	now := *key.Number(&s)
	return key, cmp.Or(now, map[string]float64{"√2": math.Sqrt2, "vol": s.Model.Vol, "1": 1, "spot": s.Market.Spot}[key.Default])
}

// variedRange returns the values to plot between.
func variedRange(s scenario.Scenario) (from, to float64) {
	key, now := Varied(s)
	span := cmp.Or(map[string]float64{"narrow": 0.25, "wide": 2.5}[s.Display.Span], 1)
	switch key.Name {
	case "spot", "strike":
		reach := span * min(max(2.5*s.Model.Vol*math.Sqrt(s.Contract.Expiry), 0.1), 0.7)
		strike := cmp.Or(s.Contract.Strike, s.Market.Spot)
		return min(s.Market.Spot, strike) * math.Exp(-reach), max(s.Market.Spot, strike) * math.Exp(reach*0.8)
	case "rate", "yield":
		return now - 0.08*span, now + 0.08*span
	case "barrier", "extreme":
		// From the spot outwards.
		gap := math.Log(now/s.Market.Spot) * 2
		if gap == 0 && (s.Contract.Payoff == engine.LookbackFixed) == (s.Contract.Type == engine.Put) && s.Contract.Payoff != engine.Russian {
			gap = -1e-9
		}
		far := s.Market.Spot * math.Exp(math.Copysign(span*max(math.Abs(gap), 0.3), gap))
		return min(s.Market.Spot, far), max(s.Market.Spot, far)
	case "jump-mean":
		return now - 0.4*span, now + 0.4*span
	case "stretch":
		return max(now-span, 1), now + span
	case "up", "down":
		return now - span*math.Abs(now-1)/2, now + span*math.Abs(now-1)/2
	}
	now = cmp.Or(now, 0.25)
	return max(now*(1-span), now/50), now * (1 + span)
}

// Sensitivity is the price or a Greek against one input, with the payoff's for
// comparison. It fills in from coarse to fine.
func Sensitivity(ctx context.Context, s scenario.Scenario, show func(sheet.Table)) (sheet.Table, error) {
	const intervals = 64
	key, _ := Varied(s)
	of := cmp.Or(s.Display.Of, "price")
	table := sheet.Table{Columns: []string{key.Name, of, "payoff"}}
	from, to := variedRange(s)
	s.Settings.Greeks = of != "price"
	figure := func(r engine.Result) float64 {
		for _, greek := range Greeks(r, s.Market.Spot) {
			if greek.Key == of {
				return greek.Value
			}
		}
		return r.Price
	}
	var w, payoffs sweep
	done := 0
	for stride := intervals; stride >= 1 && w.err == nil; stride /= 2 {
		for i := 0; i <= intervals; i += stride {
			if stride < intervals && i%(2*stride) == 0 {
				continue
			}
			varied, x := s, from+(to-from)*float64(i)/intervals
			*key.Number(&varied) = x
			part := progress.Part(ctx, done, intervals+1)
			value, payoff := figure(w.result(part, expiring(varied.Problem, varied.Contract.Expiry))), math.NaN()
			if of == "price" || of == "delta" {
				payoff = figure(payoffs.result(progress.Between(part, 1, 1), expiring(varied.Problem, 0)))
			}
			at, _ := slices.BinarySearchFunc(table.Rows, x, func(row []any, x float64) int { return cmp.Compare(row[0].(float64), x) })
			table.Rows, done = slices.Insert(table.Rows, at, []any{x, value, payoff}), done+1
			show(table)
		}
	}
	w.err = cmp.Or(w.err, payoffs.err)
	return w.finish(table)
}

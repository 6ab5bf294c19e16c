package engine

import (
	"math"

	"trellis/engine/internal/lattice"
)

// isCertain reports whether the asset has one path, as near as a float64 can tell.
func (p Problem) isCertain() bool {
	if p.Settings.Method == Custom || p.Model.Kind != Lognormal {
		return p.Contract.Expiry == 0
	}
	return p.Model.Vol*math.Sqrt(p.Contract.Expiry) < 1e-12
}

// certainValue is the best discounted payoff along the asset's one path.
func (p Problem) certainValue() Result {
	c, m := p.Contract, p.Market
	if b := c.barrier(); b != nil && b.In {
		return p.settled(c.Rebate, "The option expires now without having been knocked in, so it is worth its rebate.")
	}
	spot, best, since := m.Spot, 0.0, 0.0 // spot is less today's worth of the dividends so far
	try := func(t float64) { best = max(best, math.Exp(-m.Rate*t)*c.payoff(spot*math.Exp(m.drift()*t))) }
	if p.exercisableToday() {
		try(0)
	}
	for _, date := range append(p.dates(), lattice.Date{Time: c.Expiry, Exercise: true}) {
		// Between dates, only where interest on the strike equals the yield on the asset.
		if t := math.Log(m.Rate*c.Strike/(m.Yield*spot)) / m.drift(); c.Exercise == American && t > since && t < date.Time {
			try(t)
		}
		for _, dividend := range []float64{0, date.Dividend} {
			if spot -= dividend * math.Exp(-m.drift()*date.Time); date.Exercise {
				try(date.Time)
			}
		}
		since = date.Time
	}
	notice := "With no volatility the asset has one path, so no lattice is needed."
	if c.Expiry == 0 {
		notice = "The option expires now, so it is worth its payoff."
	}
	return Result{Price: best, Method: Deterministic, ErrorEstimate: p.roundingError(), Notices: []string{notice}}
}

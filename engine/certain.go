package engine

import "math"

// isCertain reports whether the asset has one path, as near as a float64 can tell.
func (p Problem) isCertain() bool {
	if p.Settings.Method == Custom {
		return p.Contract.Expiry == 0
	}
	return p.Model.Vol*math.Sqrt(p.Contract.Expiry) < 1e-12
}

// certainValue is the best discounted payoff along the asset's one path.
func (p Problem) certainValue() Result {
	c, m, claim := p.Contract, p.Market, p.claim()
	at := func(t float64) float64 {
		return math.Exp(-m.Rate*t) * claim.Payoff(m.Spot*math.Exp(m.drift()*t))
	}
	best := at(c.Expiry)
	if c.Exercise == American {
		best = max(best, at(0))
		// In between, only where interest on the strike equals the yield on the asset.
		if t := math.Log(m.Rate*c.Strike/(m.Yield*m.Spot)) / m.drift(); t > 0 && t < c.Expiry {
			best = max(best, at(t))
		}
	}
	notice := "With no volatility the asset has one path, so no lattice is needed."
	if c.Expiry == 0 {
		notice = "The option expires now, so it is worth its payoff."
	}
	return Result{Price: best, Method: Deterministic, Notices: []string{notice}}
}

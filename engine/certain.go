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
	best := p.certainExotic
	if p.Contract.Payoff == Vanilla {
		best = p.certainVanilla
	}
	notice := "With no volatility the asset has one path, so no lattice is needed."
	if b := p.Contract.barrier(); p.Contract.Expiry == 0 && b != nil && b.In {
		notice = "The option expires now without having been knocked in, so it is worth its rebate."
	} else if p.Contract.Expiry == 0 {
		notice = "The option expires now, so it is worth its payoff."
	}
	return Result{Price: best(), Method: Deterministic, ErrorEstimate: p.roundingError(), Notices: []string{notice}}
}

func (p Problem) certainVanilla() float64 {
	c, m := p.Contract, p.Market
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
	return best
}

// certainExotic has no cash dividends to deal with, so the price only rises or only falls.
func (p Problem) certainExotic() float64 {
	c, m := p.Contract, p.Market
	if c.Payoff == Asian {
		return p.certainAsian()
	}
	reaches := func(level float64) float64 { return math.Log(level/m.Spot) / m.drift() }
	// The holder may exercise from one time to another, and failing that gets the rebate.
	from, to, best := 0.0, c.Expiry, 0.0
	if b := c.barrier(); b != nil {
		switch hit := reaches(b.Level); {
		case hit >= 0 && hit <= c.Expiry && b.In:
			from = hit
		case hit >= 0 && hit <= c.Expiry:
			to, best = hit, b.Rebate*math.Exp(-m.Rate*hit)
		case b.In:
			return b.Rebate * math.Exp(-m.Rate*c.Expiry)
		}
	}
	times := append([]float64{c.Expiry}, c.ExerciseTimes...)
	if c.Exercise == American {
		// The best time is at an end, at the strike, or where interest on what is fixed equals the yield.
		times = []float64{from, to, reaches(c.Strike), reaches(m.Rate * c.Strike / m.Yield), reaches(m.Rate * c.Extreme / m.Yield)}
	}
	for _, t := range times {
		if t >= from && t <= to {
			then, price := c, m.Spot*math.Exp(m.drift()*t)
			then.Extreme = c.side() * max(c.side()*c.Extreme, c.side()*price)
			best = max(best, math.Exp(-(m.Rate+c.Decay)*t)*then.payoff(price))
		}
	}
	return best
}

func (p Problem) certainAsian() float64 {
	c, m := p.Contract, p.Market
	sum, best := 0.0, 0.0
	for k := 1; k <= c.Fixings; k++ {
		t := c.Expiry * float64(k) / float64(c.Fixings)
		if sum += m.Spot * math.Exp(m.drift()*t); k == c.Fixings || c.Exercise == American {
			best = max(best, math.Exp(-m.Rate*t)*c.payoff(sum/float64(k)))
		}
	}
	return best
}

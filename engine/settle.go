package engine

import (
	"math"

	"trellis/engine/internal/american"
	"trellis/engine/internal/analytic"
	"trellis/engine/internal/grid"
	"trellis/engine/internal/work"
)

// A reference Greek is promised to within 2%, or its floor. It is kept only
// when two estimates, the second much the finer, agree to a quarter of that.
const promised, margin = 0.02, 4

// floors are the errors allowed in Greeks near zero.
func (p Problem) floors(price float64) analytic.Greeks {
	spot := p.Market.Spot
	size := max(spot, price)
	if p.Contract.Payoff == Digital {
		size = p.Contract.Cash
	}
	return analytic.Greeks{
		Delta: 1e-3 * size / spot, Gamma: 1e-2 * size / (spot * spot),
		Theta: 1e-4 * size, Vega: 1e-4 * size, Rho: 1e-4 * size,
	}
}

// An estimate is the Greeks at one fineness.
type estimate struct {
	analytic.Greeks
	blur      float64 // the share by which vega and rho may be out, however well they agree
	straddles bool    // whether gamma may be that of the other side of the exercise boundary
}

// settle takes ever finer estimates until each Greek agrees with the one
// before. Those that never do are left out.
func settle(floors analytic.Greeks, levels int, at func(level int) (estimate, error)) (analytic.Greeks, error) {
	settled, coarse := noGreeks, noGreeks
	for level, missing := 0, true; level < levels && missing; level++ {
		fine, err := at(level)
		if err != nil {
			return settled, err
		}
		blurs := analytic.Greeks{Vega: fine.blur, Rho: fine.blur}
		if missing = false; fine.straddles {
			blurs.Gamma = math.NaN()
		}
		for i, greek := range settled.Each() {
			now, before := *fine.Each()[i], *coarse.Each()[i]
			doubt := max(margin*math.Abs(now-before), 1.5**blurs.Each()[i]*math.Abs(now))
			if *greek = now; !(doubt <= max(promised*math.Abs(now), *floors.Each()[i])) {
				*greek, missing = math.NaN(), true
			}
		}
		coarse = fine.Greeks
	}
	return settled, nil
}

// referenceGreeks are the model's own, which a refined lattice aims at too.
func (p Problem) referenceGreeks(meter work.Meter, price float64) (analytic.Greeks, error) {
	p.Settings = Settings{Method: Reference, Steps: p.Settings.Steps, Stretch: referenceStretch}
	switch {
	case p.checkSupport() != nil:
		return noGreeks, nil
	case p.isBlackScholes():
		return p.blackScholesGreeks(), nil
	case p.hasFormula():
		formula, _ := p.referenceValue(meter) // which cannot fail
		return p.repricedGreeks(meter, formula.Price)
	case p.suitsIntegralEquation():
		if solution, ok := american.Solve(p.option()); ok {
			return solution.Greeks(), nil
		}
	}
	if g, ok := p.onGrid(); ok {
		return gridGreeks(meter, g, p.floors(price))
	}
	return settle(p.floors(price), 3, func(level int) (e estimate, err error) {
		e.Greeks, err = p.referenceLattice(p.referenceSteps() << level / 2).refinedGreeks(levelPart(meter, level))
		return e, err
	})
}

func gridGreeks(meter work.Meter, g grid.Problem, floors analytic.Greeks) (analytic.Greeks, error) {
	var before grid.Boundary
	return settle(floors, g.Levels(), func(level int) (estimate, error) {
		greeks, boundary, err := g.Greeks(levelPart(meter, level), level)
		e := estimate{Greeks: greeks}
		if gap := math.Abs(boundary.Gap); boundary.Cell > 0 {
			// The boundary sits on a node, from which a tiny change does not move it.
			e.blur = boundary.Cell / (2*gap + boundary.Cell)
			// Gamma jumps there, so the boundary must be sure to stay on its side of the spot.
			e.straddles = 3*math.Abs(boundary.Gap-before.Gap) > gap && before.Cell > 0
		}
		before = boundary
		return e, err
	})
}

// levelPart gives each level half of what the ones before it left.
func levelPart(meter work.Meter, level int) work.Meter {
	return meter.Between(1-math.Ldexp(1, -level), 1-math.Ldexp(1, -level-1))
}

// repricedGreeks differentiates a formula, over ever smaller bumps.
func (p Problem) repricedGreeks(meter work.Meter, price float64) (analytic.Greeks, error) {
	b := bumper{problem: p, price: price, meter: meter}
	return settle(p.floors(price), 6, func(level int) (g estimate, err error) {
		size := 0.01 / math.Pow(4, float64(level))
		g.Delta, g.Gamma = b.bySpot(size)
		if g.Theta, g.Rho = b.theta(size), b.rho(size); !p.isCertain() {
			g.Vega = b.vega(size)
		}
		return g, b.err
	})
}

func (p Problem) blackScholesGreeks() analytic.Greeks {
	g := p.option().Greeks()
	// Escrowed dividends grow with time and shrink with the rate.
	for _, d := range p.Market.Dividends {
		worth := Market{Rate: p.Market.Rate, Yield: p.Market.Yield, Dividends: []Dividend{d}}.dividendWorth(p.Contract.Expiry)
		g.Theta -= g.Delta * worth * p.Market.drift()
		g.Rho += g.Delta * worth * d.Time
	}
	return g
}

// refinedGreeks extrapolates the slopes of two smoothed lattices, and reprices for the rest.
func (p Problem) refinedGreeks(meter work.Meter) (analytic.Greeks, error) {
	coarser := p.withSteps(p.coarser())
	greeks, err := p.readSlopes(meter.Part(0, greekParts))
	if err != nil {
		return noGreeks, p.unlessRefused(err)
	}
	coarse, err := coarser.readSlopes(meter.Part(1, greekParts))
	if err != nil {
		return noGreeks, p.unlessRefused(err)
	}
	// Gamma jumps at the exercise boundary, so there is no limit across it.
	if (greeks.Gamma == 0) != (coarse.Gamma == 0) {
		return noGreeks, nil
	}
	for i, greek := range greeks.Each() {
		*greek = extrapolate(*greek, p.steps(), *coarse.Each()[i], coarser.steps())
	}
	b := bumper{problem: p, meter: meter.Between(2.0/greekParts, 1)}
	b.price = b.at(bumpSpot, 0)
	greeks.Vega, greeks.Rho = b.vega(latticeBump), b.rho(latticeBump)
	return greeks, b.err
}

func (p Problem) unlessRefused(err error) error {
	if isRefusal(err) {
		return nil
	}
	return err
}

// onGrid states the problem for finite differences, if its value depends on no more than the price and the regime.
func (p Problem) onGrid() (grid.Problem, bool) {
	c, m := p.Contract, p.Model
	g := grid.Problem{
		Spot: p.Market.Spot, Rate: p.Market.Rate, Yield: p.Market.Yield, Expiry: c.Expiry,
		Regimes: []grid.Regime{{Vol: m.Vol, Leave: m.SwitchRate}},
		Jumps:   grid.Jumps{Rate: m.JumpRate, Mean: m.JumpMean, Vol: m.JumpVol},
		Dates:   p.dates(), Escrowed: p.Market.DividendModel == Escrowed,
		Pays: c.payoff, Decay: c.Decay, American: c.Exercise == American, ExerciseToday: p.exercisableToday(),
	}
	if m.SwitchRate > 0 {
		g.Regimes = append(g.Regimes, grid.Regime{Vol: m.RegimeVol, Leave: m.ReturnRate})
	}
	if b := c.barrier(); b != nil {
		if g.Wall = (&grid.Wall{Level: b.Level, Below: b.Down, Rebate: b.Rebate}); b.In {
			g.Wall.Effect = grid.KnocksIn
		}
	} else if c.watchesExtreme() {
		g.Wall = &grid.Wall{Level: c.Extreme, Below: c.side() < 0, Effect: grid.Yields}
	}
	return g, c.Payoff != Asian && c.Payoff != LookbackFixed && p.checkDiffusion() == nil && g.Levels() >= 3
}

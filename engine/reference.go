package engine

import (
	"math"

	"trellis/engine/internal/american"
	"trellis/engine/internal/analytic"
	"trellis/engine/internal/work"
)

// referenceSteps is the size of the refined lattice that stands in where
// there is no formula.
const referenceSteps = 4000

// referenceValue uses the most accurate method that applies.
func (p Problem) referenceValue(meter work.Meter) (Result, error) {
	option, exercise := p.option(), p.Contract.Exercise
	switch {
	case p.Contract.Payoff != Vanilla:
		return p.exoticReference(meter)
	case p.Model.Kind != Lognormal && exercise == European && !p.drops():
		price, method := p.Model.european(option)
		return Result{Price: price, Method: method, ErrorEstimate: figure(100 * *p.roundingError())}, nil
	case p.Model.Kind != Lognormal:
		return p.referenceLattice(referenceSteps / 2).refinedValue(meter)
	case exercise == European && !p.drops(), !p.hasDividends() && american.NeverEarly(option):
		return p.blackScholesValue(), nil
	case exercise == American && !p.hasDividends():
		if solution, ok := american.Solve(option); ok {
			return p.integralValue(&solution), nil
		}
	}
	return p.referenceLattice(referenceSteps).refinedValue(meter)
}

// referenceLattice is the problem on a refined lattice that is sound at a
// quarter of the steps too, so that the error can be estimated.
func (p Problem) referenceLattice(steps int) Problem {
	p.Settings = Settings{Method: Trinomial, Steps: steps, Stretch: referenceStretch, Refine: true, Greeks: p.Settings.Greeks}
	if coarse := p.withSteps(steps / 4); p.Model.Kind == Lognormal && p.Contract.Payoff == Vanilla && coarse.fault(coarse.layOut(), 0.1) != "" {
		p.Settings.Method = Tian // its nodes follow a drift that swamps the volatility
	}
	return p
}

// referenceStretch is √3, at which one step matches the normal's kurtosis too.
const referenceStretch = 1.7320508075688772

func (p Problem) blackScholesValue() Result {
	option := p.option()
	result := Result{Price: option.BlackScholes(), Method: BlackScholes, ErrorEstimate: p.roundingError()}
	if p.Contract.Exercise != European {
		result.Notices = []string{"Early exercise never pays at these rates, so this is the European price."}
	}
	if p.Settings.Greeks {
		g := option.Greeks()
		result.Delta, result.Gamma, result.Vega = figure(g.Delta), figure(g.Gamma), figure(g.Vega)
		// Escrowed dividends grow with time and shrink with the rate.
		for _, d := range p.Market.Dividends {
			worth := Market{Rate: p.Market.Rate, Yield: p.Market.Yield, Dividends: []Dividend{d}}.dividendWorth(option.Expiry)
			g.Theta -= g.Delta * worth * p.Market.drift()
			g.Rho += g.Delta * worth * d.Time
		}
		result.Theta, result.Rho = figure(g.Theta), figure(g.Rho)
	}
	return result
}

// roundingError is the error of a closed form.
func (p Problem) roundingError() *float64 {
	return figure(1e-14 * max(p.Market.Spot, p.Contract.Strike))
}

func (p Problem) integralValue(solution *american.Solution) Result {
	result := Result{Price: solution.Price, Method: IntegralEquation, ErrorEstimate: figure(solution.Error)}
	if p.Settings.Greeks {
		delta, gamma := solution.Slopes()
		p.setSlopes(&result, delta, gamma, solution.Exercised())
	}
	return result
}

func (p Problem) exoticReference(meter work.Meter) (Result, error) {
	c, o := p.Contract, p.option()
	price := 0.0
	switch {
	case c.Payoff == Asian:
		// Enough steps a fixing to halve twice.
		return p.referenceLattice(c.Fixings * min(max(4*(200/c.Fixings), 4), 400)).refinedValue(meter)
	case p.touch():
		price = c.Cash * o.Touch(c.Strike)
	case c.Exercise != European && c.Payoff == LookbackFixed:
		return p.referenceLattice(referenceSteps / 4).refinedValue(meter)
	case c.Exercise != European && c.watchesExtreme():
		// The exercise boundary settles a fixed distance from the extreme, so a long life needs more steps, not longer ones.
		return p.referenceLattice(min(max(3000*int(c.Expiry), referenceSteps), 80_000)).refinedValue(meter)
	case c.Exercise != European:
		return p.referenceLattice(referenceSteps).refinedValue(meter)
	case c.Payoff == Digital:
		price = c.Cash * o.Digital()
	case c.Payoff == Barrier:
		price = o.Barrier(analytic.Barrier(*c.barrier()))
	default:
		// What is locked in already, and what a new extreme may add.
		o.Sign, o.Strike = c.side(), c.threshold()
		locked := (o.Strike - c.Strike) * math.Exp(-o.Rate*o.Expiry)
		if c.Payoff == LookbackFloating {
			locked -= o.Spot * math.Exp(-o.Yield*o.Expiry)
		}
		price = max(o.Sign*locked+o.Lookback(), 0) * math.Exp(-c.Decay*o.Expiry)
	}
	return Result{Price: price, Method: ClosedForm, ErrorEstimate: figure(100 * *p.roundingError())}, nil
}

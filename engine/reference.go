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
	switch {
	case p.hasFormula():
		return p.formulaValue(), nil
	case p.suitsIntegralEquation():
		if solution, ok := american.Solve(p.option()); ok {
			return Result{Price: solution.Price, Method: IntegralEquation, ErrorEstimate: figure(solution.Error)}, nil
		}
	}
	return p.numericalValue(meter)
}

// goodEnough is the error estimate, relative to the spot, under which a reference seeks no better.
const goodEnough = 1e-5

// numericalValue is the refined lattice's price, or where that is unsure, that of finite differences.
func (p Problem) numericalValue(meter work.Meter) (Result, error) {
	result, err := p.referenceLattice(p.referenceSteps()).refinedValue(meter.Part(0, 2))
	doubt := math.Inf(1)
	if err == nil && result.ErrorEstimate != nil {
		doubt = *result.ErrorEstimate
	}
	if doubt <= goodEnough*p.Market.Spot || err != nil && !isRefusal(err) {
		return result, err
	}
	g, ok := p.onGrid()
	if !ok {
		return result, err
	}
	price, gridDoubt, gridErr := g.Price(meter.Part(1, 2))
	if gridErr != nil || gridDoubt < min(doubt, 0.01*max(price, p.Market.Spot)) {
		return Result{Price: price, Method: FiniteDifferences, ErrorEstimate: figure(gridDoubt + 1e-7*p.Market.Spot)}, gridErr
	}
	return result, err
}

func (p Problem) isLognormalVanilla() bool {
	return p.Contract.Payoff == Vanilla && p.Model.Kind == Lognormal
}

func (p Problem) isBlackScholes() bool {
	return p.isLognormalVanilla() && p.hasFormula()
}

// neverEarly reports whether waiting always gains, which is so under any model.
func (p Problem) neverEarly() bool {
	return p.Contract.Payoff == Vanilla && !p.hasDividends() && american.NeverEarly(p.option())
}

func (p Problem) hasFormula() bool {
	return p.touch() || p.neverEarly() || p.Contract.Exercise == European && !p.drops() && p.Contract.Payoff != Asian
}

func (p Problem) suitsIntegralEquation() bool {
	return p.isLognormalVanilla() && p.Contract.Exercise == American && !p.hasDividends()
}

// referenceSteps is as many as the problem's lattice can take in a moment.
func (p Problem) referenceSteps() int {
	switch c := p.Contract; {
	case c.Payoff == Asian:
		// Enough steps a fixing to halve twice.
		return c.Fixings * min(max(4*(200/c.Fixings), 4), 400)
	case c.Payoff == LookbackFixed:
		return referenceSteps / 4
	case c.watchesExtreme():
		// The exercise boundary settles a fixed distance from the extreme, so a long life needs more steps, not longer ones.
		return min(max(3000*int(c.Expiry), referenceSteps), 80_000)
	case p.Model.Kind != Lognormal:
		return referenceSteps / 2
	}
	return referenceSteps
}

// referenceLattice is the problem on a refined lattice that is sound at a
// quarter of the steps too, so that the error can be estimated.
func (p Problem) referenceLattice(steps int) Problem {
	p.Settings = Settings{Method: Trinomial, Steps: steps, Stretch: referenceStretch, Refine: true}
	coarse := p.withSteps(steps / 4)
	switch {
	case p.Model.Kind != Lognormal || coarse.fault(coarse.layOut(), 0.1) == "":
	case p.withMethod(Tian).checkSupport() == nil:
		p.Settings.Method = Tian // its nodes follow a drift that swamps the volatility
	case p.Contract.Payoff == LookbackFixed && coarse.fault(coarse.layOut(), 0) != "":
		p.Settings.Steps *= 4 // since it has no grid to fall back on
	}
	return p
}

// referenceStretch is √3, at which one step matches the normal's kurtosis too.
const referenceStretch = 1.7320508075688772

func (p Problem) formulaValue() Result {
	result := Result{ErrorEstimate: p.roundingError()}
	if result.Price, result.Method = p.formula(); result.Method != BlackScholes {
		*result.ErrorEstimate *= 100
	}
	if p.Contract.Exercise != European && p.neverEarly() {
		result.Notices = []string{"Early exercise never pays at these rates, so this is the European price."}
	}
	return result
}

// roundingError is the error of a closed form.
func (p Problem) roundingError() *float64 {
	return figure(1e-14 * max(p.Market.Spot, p.Contract.Strike))
}

// formula is the closed form of a problem that has one, and its name.
func (p Problem) formula() (float64, Method) {
	c, o := p.Contract, p.option()
	switch {
	case p.isBlackScholes():
		return o.BlackScholes(), BlackScholes
	case p.Model.Kind != Lognormal:
		formula := p.model().Formula
		return formula.Price(o), Method(formula.Name)
	case p.touch():
		return c.Cash * o.Touch(c.Strike), ClosedForm
	case c.Payoff == Digital:
		return c.Cash * o.Digital(), ClosedForm
	case c.Payoff == Barrier:
		return o.Barrier(analytic.Barrier(*c.barrier())), ClosedForm
	}
	// What is locked in already, and what a new extreme may add.
	o.Sign, o.Strike = c.side(), c.extreme().Threshold()
	locked := (o.Strike - c.Strike) * math.Exp(-o.Rate*o.Expiry)
	if c.Payoff == LookbackFloating {
		locked -= o.Spot * math.Exp(-o.Yield*o.Expiry)
	}
	return max(o.Sign*locked+o.Lookback(), 0) * math.Exp(-c.Decay*o.Expiry), ClosedForm
}

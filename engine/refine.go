package engine

import (
	"math"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/work"
)

// lastStep returns the European value over one step, as a function of state, price and strike.
func (p Problem) lastStep(t *lattice.Tree) func(state int, price, strike float64) float64 {
	option, m := p.option(), p.Model
	// A calm state's own volatility would not smooth across nodes spaced for the
	// highest. What this overstates is of order Δt, so extrapolation removes it.
	option.Expiry, option.Vol = t.Dt, m.highestVol()
	if p.Contract.Payoff == Digital && !p.touch() && t.Steps >= 4 {
		// Likewise a jump in the payoff needs more smoothing than a binomial step gives.
		option.Vol = max(option.Vol, t.Spacing/math.Sqrt(2*t.Dt))
	}
	payoff, cash, barrier := p.Contract.Payoff, p.Contract.Cash, p.watched()
	return func(state int, price, strike float64) float64 {
		o := option
		o.Spot, o.Strike = price, strike
		switch {
		case barrier == nil && payoff == Digital:
			return cash * o.Digital()
		case barrier == nil || state == 1:
			return o.Merton(m.JumpRate, m.JumpMean, m.JumpVol)
		case price < barrier.Level == barrier.Down:
			return 0 // the rollback knocks this node
		case payoff == Digital:
			return cash * o.Touch(barrier.Level)
		}
		return o.Barrier(analytic.Barrier(*barrier))
	}
}

// pasteSteps is the step count from which placing the exercise boundary between nodes helps.
const pasteSteps = 300

// refinedValue extrapolates from the smoothed lattice and one of half the
// steps, since with smoothing the error falls steadily as 1/steps (Broadie and
// Detemple, 1996). Two coarser lattices show how far that can be trusted.
func (p Problem) refinedValue(meter work.Meter) (Result, error) {
	var results []Result
	for q, i := p, 0; i < 4 && q.Settings.Steps > 0; q, i = q.withSteps(q.coarser()), i+1 {
		q.Settings.Greeks = p.Settings.Greeks && i < 2
		result, err := q.latticeValue(meter.Between(1-math.Pow(0.35, float64(i)), 1-math.Pow(0.35, float64(i+1))), p.Settings.Steps >= pasteSteps)
		if err != nil && (i == 0 || !isRefusal(err)) {
			return Result{}, err
		} else if err != nil {
			break
		}
		results = append(results, result)
	}
	result := results[0]
	if len(results) == 1 {
		result.Notices = append(result.Notices, "There is no sound lattice with half the steps, so the price is smoothed but not extrapolated.")
		return result, nil
	}
	limit := func(i int, fine, coarse float64) float64 {
		n, m := float64(results[i].Lattice.Steps), float64(results[i+1].Lattice.Steps)
		return fine + (fine-coarse)*m/(n-m)
	}
	priceAt := func(i int) float64 { return limit(i, results[i].Price, results[i+1].Price) }
	result.Price = max(priceAt(0), 0)
	if p.exercisableToday() {
		result.Price = max(result.Price, p.Contract.payoff(p.Market.Spot))
	}
	for i, slope := range result.slopes() {
		// Gamma jumps at the exercise boundary, so there is no limit across it.
		if coarse := *results[1].slopes()[i]; *slope != nil && coarse != nil && **slope != 0 && *coarse != 0 {
			*slope = figure(limit(0, **slope, *coarse))
		}
	}
	// Any one difference may be small by luck, so take the largest of several,
	// each scaled to what it implies for the finest pair.
	estimate := math.Abs(results[0].Price-results[1].Price) / 20
	if len(results) == 2 {
		estimate *= 40
	}
	for i := 0; i+2 < len(results); i++ {
		estimate = max(estimate, 1.5*math.Abs(priceAt(i)-priceAt(i+1))/math.Pow(3, float64(i)))
	}
	if dates := p.dates(); dates != nil && dates[0].Exercise && dates[0].Time < 8*result.Lattice.Dt {
		// So few steps come before it that the error does not yet fall steadily.
		for _, other := range results {
			estimate = max(estimate, 2*math.Abs(other.Price-result.Price))
		}
		result.Notices = append(result.Notices, "A date falls within the first few steps, which makes the price less sure; a lattice with more steps is better here.")
	}
	result.ErrorEstimate = figure(estimate + 1e-9*p.Market.Spot)
	return result, nil
}

// coarser is about half the steps, or 0 if there is no smaller lattice.
func (p Problem) coarser() int {
	half := p.withSteps(p.steps() / 2)
	if half.Settings.Steps == 0 || half.steps() >= p.steps() {
		return 0
	}
	return half.steps()
}

// slopes are the Greeks that one rollback gives.
func (r *Result) slopes() [3]**float64 { return [3]**float64{&r.Delta, &r.Gamma, &r.Theta} }

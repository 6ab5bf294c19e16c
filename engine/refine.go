package engine

import (
	"cmp"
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
	option.Expiry, option.Vol = t.Dt, p.model().HighestVol(m.Vol)
	if p.Contract.Payoff == Digital && !p.touch() && t.Steps >= 4 {
		// Likewise a jump in the payoff needs more smoothing than a binomial step gives.
		option.Vol = max(option.Vol, t.Spacing/math.Sqrt(2*t.Dt))
	}
	payoff, cash, barrier := p.Contract.Payoff, p.Contract.Cash, p.watched()
	return func(state int, price, strike float64) float64 {
		o := option
		if o.Spot = price; payoff != Digital {
			o.Strike = strike
		}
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
	priceAt := func(i int) float64 {
		return extrapolate(results[i].Price, results[i].Lattice.Steps, results[i+1].Price, results[i+1].Lattice.Steps)
	}
	result.Price = max(priceAt(0), 0)
	if p.exercisableToday() {
		result.Price = max(result.Price, p.Contract.payoff(p.Market.Spot))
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
	unseen, err := p.besideBoundary(meter.Between(1, 1), result)
	moved, movedErr := p.byMovedDates(meter.Between(1, 1))
	result.ErrorEstimate = figure(estimate + unseen + moved + 1e-9*p.Market.Spot)
	return result, cmp.Or(err, movedErr)
}

// byMovedDates is the error of a lattice that moves exercise times to its
// steps. Every lattice compared may move one to the same place.
func (p Problem) byMovedDates(meter work.Meter) (float64, error) {
	t := p.layOut()
	if _, moved := p.bermudanSteps(t); !moved {
		return 0, nil
	}
	var prices [2]float64
	for i, shift := range []float64{-t.Dt, t.Dt} {
		q := p
		q.Contract.ExerciseTimes = nil
		for _, time := range p.Contract.ExerciseTimes {
			if time > instant {
				time = min(max(time+shift, 2*instant), p.Contract.Expiry)
			}
			q.Contract.ExerciseTimes = append(q.Contract.ExerciseTimes, time)
		}
		result, err := q.latticeValue(meter, false)
		if prices[i] = result.Price; err != nil {
			return 0, err
		}
	}
	return 2 * math.Abs(prices[1]-prices[0]), nil
}

// besideBoundary is the error that comparing lattices cannot show. Within a
// node or two of the exercise boundary they may all exercise at the root, and
// so agree exactly, while the truth has up to a step's cost of waiting more.
func (p Problem) besideBoundary(meter work.Meter, result Result) (float64, error) {
	c, m := p.Contract, p.Market
	payoff := c.payoff(m.Spot)
	if c.Exercise != American || !p.exercisableToday() || payoff == 0 || p.touch() {
		return 0, nil
	}
	slope := p.slopesOf(reading{exercised: true}).Delta
	waiting := ((m.Rate+c.Decay)*payoff - m.drift()*m.Spot*slope) * result.Lattice.Dt
	if !(waiting > 0 && result.Price-payoff < 4*waiting) {
		return 0, nil
	}
	// Deep among the exercised prices there is no error at all.
	for _, move := range []float64{result.Lattice.Up / result.Lattice.Down, result.Lattice.Down / result.Lattice.Up} {
		beside := p
		beside.Market.Spot *= move
		if _, err := beside.checked(); err != nil || beside.settledNow() {
			return waiting, nil
		}
		there, err := beside.latticeValue(meter, false)
		if err != nil || there.Price > c.payoff(beside.Market.Spot)+waiting/1000 {
			return waiting, p.unlessRefused(err)
		}
	}
	return 0, nil
}

// coarser is about half the steps, or 0 if there is no smaller lattice.
func (p Problem) coarser() int {
	half := p.withSteps(p.steps() / 2)
	if half.Settings.Steps == 0 || half.steps() >= p.steps() {
		return 0
	}
	return half.steps()
}

// extrapolate returns the limit of a figure whose error falls as 1/steps.
func extrapolate(fine float64, steps int, coarse float64, fewer int) float64 {
	return fine + (fine-coarse)*float64(fewer)/float64(steps-fewer)
}

package engine

import (
	"math"
	"slices"

	"trellis/engine/internal/work"
)

// A bumper reprices a problem with one input moved.
type bumper struct {
	problem Problem
	price   float64
	meter   work.Meter
	done    int
	err     error
}

// A bump moves one input.
type bump func(p *Problem, by float64)

// usualBumps is how many prices a bumper is expected to take.
const usualBumps = 4

// at returns the price with a change made, or NaN if that is refused.
func (b *bumper) at(change bump, by float64) float64 {
	p := b.problem
	change(&p, by)
	p, err := p.checked()
	var result Result
	// Across the barrier is another contract.
	if err == nil && b.err == nil && p.settledNow() == b.problem.settledNow() {
		result, err = p.value(b.meter.Part(min(b.done, usualBumps-1), usualBumps))
		if b.done++; err == nil {
			return result.Price
		}
	}
	if err != nil && !isRefusal(err) {
		b.err = err
	}
	return math.NaN()
}

// slopes returns the first and second derivatives, by central differences, or
// by one-sided ones at the edge of what can be priced.
func (b *bumper) slopes(change bump, h float64) (first, second float64) {
	up, down := b.at(change, h), b.at(change, -h)
	if math.IsNaN(up) {
		up, down, h = down, up, -h
	}
	if !math.IsNaN(down) {
		return (up - down) / (2 * h), (up - 2*b.price + down) / (h * h)
	}
	far := b.at(change, 2*h)
	return (4*up - 3*b.price - far) / (2 * h), (far - 2*up + b.price) / (h * h)
}

// spread is the deviation of the log price, kept within what a bump can be measured by.
func (b *bumper) spread() float64 {
	spread := b.problem.Model.Vol * math.Sqrt(b.problem.Contract.Expiry)
	if b.problem.isCertain() || b.problem.Settings.Method == Custom {
		return 1e-3
	}
	return min(max(spread, 1e-5), 1)
}

// Each bump is a share, size, of the change in its input over which the price bends.

func (b *bumper) bySpot(size float64) (delta, gamma float64) {
	return b.slopes(bumpSpot, size*b.spread()*b.problem.Market.Spot)
}

func (b *bumper) theta(size float64) float64 {
	theta, _ := b.slopes(bumpTime, size*b.problem.Contract.Expiry)
	return theta
}

func (b *bumper) vega(size float64) float64 {
	vega, _ := b.slopes(bumpVol, size*b.problem.Model.Vol)
	return vega
}

// rho narrows its bump while the slopes on the two sides differ, as they do
// when the bump straddles the rate at which exercising begins to pay.
func (b *bumper) rho(size float64) float64 {
	p := b.problem
	// The early-exercise premium bends sharply near a rate of zero.
	h := size * min(b.spread()/max(p.Contract.Expiry, instant), max(6*math.Abs(p.Market.Rate), 0.05), 0.3)
	rho, bend := b.slopes(bumpRate, h)
	for tries := 0; tries < 3 && math.Abs(bend*h) > 0.02*math.Abs(rho)+1e-5*p.Market.Spot; tries++ {
		h /= 10
		rho, bend = b.slopes(bumpRate, h)
	}
	return rho
}

func bumpSpot(p *Problem, by float64) { p.Market.Spot += by }

func bumpVol(p *Problem, by float64) { p.Model.Vol += by }

// bumpRate keeps to one side of zero where there is early exercise, which begins or ends to pay there.
func bumpRate(p *Problem, by float64) {
	if rate := p.Market.Rate; p.Contract.Exercise != European && rate < 0 != (rate+by < 0) {
		by = math.NaN()
	}
	p.Market.Rate += by
}

// bumpTime moves today forward. Passing a date would be a jump, not a slope,
// so that is made something to refuse.
func bumpTime(p *Problem, by float64) {
	c, m := &p.Contract, &p.Market
	c.Expiry -= by
	c.ExerciseTimes, m.Dividends = slices.Clone(c.ExerciseTimes), slices.Clone(m.Dividends)
	for i := range c.ExerciseTimes {
		c.ExerciseTimes[i] -= by
	}
	for i, d := range m.Dividends {
		if d.Time > instant {
			m.Dividends[i].Time -= by
		}
	}
}

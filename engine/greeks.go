package engine

import (
	"math"
	"slices"
	"strings"

	"trellis/engine/internal/work"
)

// greekParts is how many prices the Greeks usually take, the first included.
const greekParts = 5

// A bumper reprices a problem with one input moved.
type bumper struct {
	problem Problem
	price   float64
	meter   work.Meter
	done    int
	err     error
}

// at returns the price with a change made, or NaN if that is refused.
func (b *bumper) at(change func(*Problem, float64), by float64) float64 {
	p := b.problem
	change(&p, by)
	p, err := p.checked()
	var result Result
	// Across the barrier is another contract.
	if err == nil && b.err == nil && p.settledNow() == b.problem.settledNow() {
		b.done = min(b.done+1, greekParts-1)
		if result, err = p.value(b.meter.Part(b.done, greekParts)); err == nil {
			return result.Price
		}
	}
	if err = p.explained(err); err != nil && !isRefusal(err) {
		b.err = err
	}
	return math.NaN()
}

// slopes returns the first and second derivatives, by central differences, or
// by one-sided ones at the edge of what can be priced.
func (b *bumper) slopes(change func(*Problem, float64), h float64) (first, second float64) {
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

// completeGreeks finds by repricing the Greeks that the method did not give.
func (p Problem) completeGreeks(meter work.Meter, result *Result) error {
	p.Settings.Greeks = false
	b := bumper{problem: p, price: result.Price, meter: meter}
	// A lattice needs a bump wide enough to step over its own noise.
	size := 0.01
	if result.Lattice == nil {
		size = 0.001
	}
	expiry, spot := p.Contract.Expiry, p.Market.Spot
	spread := min(max(p.Model.Vol*math.Sqrt(expiry), 1e-3), 1)
	if result.Delta == nil {
		delta, gamma := b.slopes(bumpSpot, size*spread*spot)
		result.Delta, result.Gamma = figure(delta), figure(gamma)
		if result.Method == Deterministic {
			result.Gamma = figure(0)
			if math.Abs(gamma)*size*spread*spot > 1e-6 { // on the payoff's corner
				result.Delta, result.Gamma = nil, nil
			}
		}
	}
	if result.Theta == nil && result.Gamma != nil && expiry > 0 && p.Settings.Method != Custom {
		theta, _ := b.slopes(bumpTime, size*expiry)
		result.Theta = figure(theta)
	}
	if result.Vega == nil && p.Settings.Method != Custom && result.Method != Deterministic {
		smooth := b
		if payoff := p.Contract.Payoff; (payoff == Digital || payoff == Barrier) && result.Lattice != nil && !result.Lattice.Refined && !p.crossed() {
			// This price jumps as the nodes pass the strike or barrier, so its own slope means nothing.
			smooth.problem.Settings = Settings{Method: Trinomial, Steps: p.Settings.Steps, Refine: true}
			smooth.price = math.NaN()
			result.Notices = append(result.Notices, "Vega is the refined lattice's, since this one's price jumps as the volatility moves its nodes.")
		}
		vega, _ := smooth.slopes(bumpVol, size*p.Model.Vol)
		b.done, b.err = smooth.done, smooth.err
		result.Vega = figure(vega)
	}
	if result.Rho == nil {
		// The early-exercise premium bends sharply near a rate of zero.
		rho, _ := b.slopes(bumpRate, size*min(spread/max(expiry, instant), max(6*math.Abs(p.Market.Rate), 0.05), 0.3))
		result.Rho = figure(rho)
	}
	if notice := p.missingGreeks(result); notice != "" {
		result.Notices = append(result.Notices, notice)
	}
	return b.err
}

func (p Problem) missingGreeks(r *Result) string {
	var missing []string
	for i, greek := range []*float64{r.Delta, r.Gamma, r.Theta, r.Vega, r.Rho} {
		if greek == nil {
			missing = append(missing, [...]string{"delta", "gamma", "theta", "vega", "rho"}[i])
		}
	}
	var reasons []string
	switch {
	case missing == nil:
		return ""
	case r.Method == Deterministic:
		reasons = append(reasons, "with no time or no volatility left, the price has no such slope")
	case r.Gamma == nil && r.Lattice != nil && r.Lattice.Steps == 1:
		reasons = append(reasons, "one binomial step has only two nodes, so use two steps or more")
	case p.Settings.Method != Custom:
		reasons = append(reasons, "the neighbouring inputs cannot be priced with these settings")
	}
	if p.Settings.Method == Custom {
		reasons = append(reasons, "method custom has no volatility")
	}
	return "No " + strings.Join(missing, " or ") + ": " + strings.Join(reasons, "; and ") + "."
}

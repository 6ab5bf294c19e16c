package lattice

import (
	"math"
	"slices"

	"trellis/engine/internal/kernel"
)

// An Outcome is the value of a step's nodes with each of its events moved to
// the start or the end of the step.
type Outcome struct {
	Weight  float64
	AtStart int // how many of the events are at the start
	values  []float64
}

// cross goes back over a step with events in it. Nodes exist only at its two
// ends, so each event is tried at both, and the outcomes are blended by how
// near it is to each. That leaves an error of order Δt², where moving it to
// the nearer end would leave one of order Δt.
func (r *rollback) cross(events []event) {
	t, step := r.tree, r.step-1
	lo, hi := r.band.at(step)
	wideLo, wideHi := r.band.at(step + 1)
	wideLo, wideHi = min(wideLo, lo), max(wideHi, hi+t.Width())
	r.cover(wideLo, wideHi)
	r.outcomes, r.taken = nil, make([]bool, hi-lo+1)
	for cut := 0; cut <= len(events); cut++ {
		from, to := 0.0, 1.0
		if cut > 0 {
			from = events[cut-1].share
		}
		if cut < len(events) {
			to = events[cut].share
		}
		if to <= from {
			continue
		}
		row := strip{r: r, lo: wideLo, values: slices.Clone(r.values[wideLo-r.base : wideHi+1-r.base]), lowest: t.moving(step+1, wideLo)}
		row.stepBack(events[cut:])
		for i := cut - 1; i >= 0; i-- {
			row.undo(&events[i], 0)
		}
		r.outcomes = append(r.outcomes, Outcome{to - from, cut, row.values[lo-wideLo : hi+1-wideLo]})
	}
	blend := r.values[lo-r.base : hi+1-r.base]
	clear(blend)
	for _, outcome := range r.outcomes {
		for j, value := range outcome.values {
			blend[j] += outcome.Weight * value
		}
	}
	r.lo, r.hi, r.step = lo, hi, step
	r.ladder.moveTo(step)
}

// A strip is a copy of a step's values, part of the way through its events.
type strip struct {
	r      *rollback
	lo     int
	values []float64
	lowest float64 // the moving price of values[0]
}

func (s *strip) price(j int) float64 { return s.lowest * math.Exp(float64(j)*s.r.tree.Spacing) }

// stepBack undoes the events at the end of the step, and then the step.
func (s *strip) stepBack(events []event) {
	r, t := s.r, s.r.tree
	count := len(s.values) - t.Width()
	if r.claim.Final != nil && r.step == t.Steps {
		s.finalBack(events, count)
		return
	}
	for i := len(events) - 1; i >= 0; i-- {
		s.undo(&events[i], 1)
	}
	s.values = slices.Grow(s.values, kernel.Slack)
	kernel.Expect(s.values[:cap(s.values)], count, r.weights)
	s.values, s.lowest = s.values[:count], s.lowest/t.Factor(0)
}

// finalBack is stepBack for a smoothed last step. Events at expiry only change
// the strike that the holder would choose to exercise at.
func (s *strip) finalBack(events []event, count int) {
	c, t := s.r.claim, s.r.tree
	var strikes []float64
	paid := 0.0
	for i := range events {
		e := &events[i]
		before := c.Strike + paid - t.grown(e, e.escrow, 1)
		paid += t.grown(e, e.drop, 1)
		if e.exercise {
			strikes = append(strikes, before, c.Strike+paid-t.grown(e, e.escrow-e.release, 1))
		}
		s.lowest *= math.Exp(-e.shift)
	}
	strike := c.Strike + paid
	for _, other := range strikes {
		if c.Sign*(strike-other) > 0 {
			strike = other
		}
	}
	s.values, s.lowest = s.values[:count], s.lowest/t.Factor(0)
	for j := range s.values {
		s.values[j] = c.Final(s.price(j), strike)
		if c.Sign < 0 && paid > 0 {
			s.values[j] -= c.Final(s.price(j), paid) // the price stops at zero
		}
	}
}

// undo turns the values just after an event into those just before it, with
// the event at the start (0) or the end (1) of its step.
func (s *strip) undo(e *event, at float64) {
	t := s.r.tree
	if e.exercise && e.drop+e.release > 0 {
		s.exercise(t.grown(e, e.escrow-e.release, at), at, !s.r.claim.American)
	}
	if e.drop > 0 {
		s.raise(t.grown(e, e.drop, at), e.shift)
	}
	// On a plain lattice, a dividend on a step leaves this to the node itself.
	if e.exercise && (e.share > 0 || !s.r.claim.American || s.r.claim.Final != nil) {
		s.exercise(t.grown(e, e.escrow, at), at, s.r.claim.Sign > 0 || !s.r.claim.American)
	}
}

// exercise lets the holder exercise. If that is a chance that will not come
// again, it leaves a corner in the values, which a refined lattice smooths.
func (s *strip) exercise(escrow, at float64, fleeting bool) {
	r := s.r
	smooth := fleeting && r.claim.Final != nil && r.step > 2
	lo, _ := r.band.at(r.step - 1)
	before := math.NaN()
	for j, hold := range s.values {
		gain := r.claim.Sign*(s.price(j)+escrow-r.claim.Strike) - hold
		if gain > 0 {
			s.values[j] += gain
			if k := s.lo + j - lo; fleeting && at == 0 && k >= 0 && k < len(r.taken) && gain > 1e-12*s.values[j] {
				r.taken[k] = true
			}
		}
		if smooth && gain*before < 0 {
			// By Euler and Maclaurin, sampling a corner a share x of the way between
			// two nodes is out by B₂(x)/2 times the change of slope.
			x := before / (before - gain)
			miss := math.Abs(gain-before) * (x*x - x + 1.0/6) / 2
			s.values[j-1] = max(s.values[j-1]+miss*(1-x), 0)
			s.values[j] = max(s.values[j]+miss*x, 0)
		}
		before = gain
	}
}

// raise turns the values just after a drop into those just before it, by
// cubic interpolation in the price. A straight line would overstate a convex value.
func (s *strip) raise(drop, shift float64) {
	spacing, after, lowest := s.r.tree.Spacing, s.values, s.lowest
	s.values, s.lowest = make([]float64, len(after)), lowest*math.Exp(-shift)
	// The four nodes around a price, relative to the second.
	a, c, d := math.Expm1(-spacing), math.Expm1(spacing), math.Expm1(2*spacing)
	for j := range s.values {
		price := s.price(j)
		if price-drop <= lowest {
			s.values[j] = max(after[0]+(after[1]-after[0])*(max(price-drop, 0)/lowest-1)/c, 0)
			continue
		}
		at := float64(j) + (math.Log1p(-drop/price)-shift)/spacing
		k := min(max(int(at), 0), len(after)-2)
		x := math.Expm1((at - float64(k)) * spacing)
		low, high := after[k], after[k+1]
		slope := (high - low) / c
		if k == 0 || k == len(after)-2 {
			s.values[j] = max(low+slope*x, 0)
			continue
		}
		left, right := (slope-(low-after[k-1])/-a)/(c-a), ((after[k+2]-high)/(d-c)-slope)/d
		cubic := low + x*(slope+(x-c)*(left+(x-a)*(right-left)/(d-a)))
		s.values[j] = min(max(cubic, min(low, high)), max(low, high))
	}
}

package lattice

import "math"

// A strip is a copy of one layer of a step, part of the way through its events.
type strip struct {
	r         *rollback
	state, lo int
	values    []float64
	lowest    float64 // the moving price of values[0]
}

func (s *strip) price(j int) float64 { return s.lowest * math.Exp(float64(j)*s.r.tree.Spacing) }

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
		s.values[j] = c.Final(s.state, s.price(j), strike)
		if c.Sign < 0 && paid > 0 {
			s.values[j] -= c.Final(s.state, s.price(j), paid) // the price stops at zero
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
	if r.claim.dormant(s.state) {
		return
	}
	smooth := fleeting && r.claim.Final != nil && r.step > 2
	lo, _ := r.band.at(r.step - 1)
	before := math.NaN()
	for j, hold := range s.values {
		gain := r.claim.Sign*(s.price(j)+escrow-r.claim.Strike) - hold
		if gain > 0 {
			s.values[j] += gain
			if k := s.lo + j - lo; fleeting && at == 0 && s.state == 0 && k >= 0 && k < len(r.taken) && gain > 1e-12*s.values[j] {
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
		bend := x * (x - c) * (left + (x-a)*(right-left)/(d-a))
		if left >= 0 || right >= 0 {
			// A convex value lies under its chord and over its neighbours' chords.
			// Unlike a floor of zero, that holds for a call and a put alike, and so keeps parity.
			bend = min(max(bend, -left*(c-a)*x, -right*d*(c-x)), 0)
		}
		s.values[j] = max(low+slope*x+bend, 0)
	}
}

package lattice

import (
	"trellis/engine/internal/kernel"
	"trellis/engine/internal/work"
)

// A rollback holds the values of one step, and overwrites them with those of
// the step before.
type rollback struct {
	tree     *Tree
	claim    *Claim
	band     band
	ladder   ladder
	frontier frontier
	paster   paster
	weights  []float64 // discounted probabilities
	step     int
	values   []float64 // node j is at j−base
	holds    []float64 // the same before exercise; kept inside the region only
	base     int
	lo, hi   int // the nodes that have a value

	events   []event   // those not yet crossed
	outcomes []Outcome // of this step's events, if it has any
	taken    []bool    // the nodes from lo on that exercise at those events
}

// Roll values a claim by backward induction, and shows visit each step of the
// region, last first. It takes memory in proportion to the steps.
func Roll(meter work.Meter, t *Tree, c *Claim, region Region, visit func(Row)) error {
	if c.Paste != nil {
		region.Low, region.High = region.Low-pasteMargin, region.High+pasteMargin
	}
	r, err := newRollback(t, c, region)
	if err != nil {
		return err
	}
	for pending := 0; ; {
		if r.step <= region.Last {
			r.keepHolds()
			r.settle()
			r.cover(r.band.at(r.step))
			visit(Row{r})
		} else {
			r.settle()
		}
		if r.step == region.First {
			return nil
		}
		from := r.step
		if r.step <= region.Last+1 && !r.paster.active {
			r.frontier = frontier{} // inside the region every node is wanted
		}
		if !r.burst(region.Last) {
			r.back()
		}
		if pending += (from - r.step) * (r.hi - r.lo + 20); pending > work.Batch {
			pending = 0
			if err := meter.Check(float64(t.Steps-r.step) / float64(t.Steps-region.First)); err != nil {
				return err
			}
		}
	}
}

// newRollback starts at expiry, with the payoff.
func newRollback(t *Tree, c *Claim, region Region) (*rollback, error) {
	r := &rollback{tree: t, claim: c, band: newBand(t, c, region), frontier: newFrontier(t, c), step: t.Steps}
	if err := r.ladder.init(t, &r.band); err != nil {
		return nil, err
	}
	r.weights = make([]float64, len(t.Probs))
	for k, p := range t.Probs {
		r.weights[k] = p * t.Discount
	}
	r.lo, r.hi = r.band.at(t.Steps)
	r.base, r.events = r.band.lowest(), t.events
	r.values = make([]float64, r.hi-r.base+(burstSteps+1)*t.Width()+1+kernel.Slack)
	for j := r.lo; j <= r.hi; j++ {
		r.values[j-r.base] = c.Payoff(r.ladder.price(j))
	}
	return r, nil
}

// back goes back one step.
func (r *rollback) back() {
	first := len(r.events)
	for first > 0 && r.events[first-1].step == r.step-1 {
		first--
	}
	r.outcomes = nil
	switch {
	case first < len(r.events):
		r.cross(r.events[first:])
		r.events = r.events[:first]
	case r.step == r.tree.Steps && r.claim.Final != nil:
		r.smooth()
	default:
		r.expect()
	}
}

// smooth takes the last step in closed form.
func (r *rollback) smooth() {
	r.step--
	r.ladder.back(r.step)
	r.lo, r.hi = r.band.at(r.step)
	for j := r.lo; j <= r.hi; j++ {
		r.values[j-r.base] = r.claim.Final(r.tree.moving(r.step, j), r.claim.Strike)
	}
}

// expect takes an ordinary step: each node takes the discounted mean of the nodes
// it leads to.
func (r *rollback) expect() {
	lo, hi := r.narrow(r.band.at(r.step - 1))
	r.cover(lo, hi+r.tree.Width())
	kernel.Expect(r.values[lo-r.base:], hi-lo+1, r.weights)
	r.lo, r.hi = lo, hi
	r.step--
	r.ladder.back(r.step)
}

// cover gives a value to the nodes from lo to hi that were left out: their
// nearest neighbour's, or exercise if that is more. For those that the
// frontier skipped, this is exact.
func (r *rollback) cover(lo, hi int) {
	for j := lo; j < r.lo; j++ {
		r.values[j-r.base] = r.atLeastExercise(j, r.values[r.lo-r.base])
	}
	for j := r.hi + 1; j <= hi; j++ {
		r.values[j-r.base] = r.atLeastExercise(j, r.values[r.hi-r.base])
	}
}

func (r *rollback) atLeastExercise(index int, value float64) float64 {
	if r.claim.American {
		if gain := r.claim.Sign * (r.ladder.price(index) - r.claim.Strike); gain > value {
			return gain
		}
	}
	return value
}

// settle lets the holder exercise wherever that beats holding.
func (r *rollback) settle() {
	switch {
	case !r.claim.exercisable(r.step) || r.step == r.tree.Steps:
	case r.frontier.exercise:
		if r.claim.Paste == nil || !r.paste() {
			r.exerciseRun()
		}
	default:
		l, c := &r.ladder, r.claim
		kernel.Exercise(r.values[r.lo-r.base:r.hi+1-r.base], l.ratios[r.lo-l.centre+l.middle:], c.Sign*l.scale, c.Sign*(l.escrow-c.Strike))
	}
}

func (r *rollback) keepHolds() {
	r.holds = append(r.holds[:0], r.values[r.lo-r.base:r.hi-r.base+1]...)
}

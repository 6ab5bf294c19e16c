package lattice

import (
	"trellis/engine/internal/kernel"
	"trellis/engine/internal/work"
)

// A rollback holds the values of one step, and overwrites them with those of
// the step before.
type rollback struct {
	tree  *Tree
	claim *Claim
	step  int

	layers [][]float64 // the values in each state; node j is at j−base
	values []float64   // the first layer
	holds  [][]float64 // the same before exercise, from lo on; kept inside the region only
	base   int
	lo, hi int // the nodes that have a value

	band     band
	ladder   ladder
	mover    mover
	frontier frontier
	paster   paster

	events   []event   // those not yet crossed
	outcomes []Outcome // of this step's events, if it has any
	taken    []bool    // the nodes from lo on that exercise at those events
}

// Roll values a claim by backward induction, and shows visit each step of the
// region, last first. It takes memory in proportion to the steps.
func Roll(meter work.Meter, t *Tree, c *Claim, region Region, visit func(Row)) error {
	r, err := newRollback(t, c, region)
	if err != nil {
		return err
	}
	for pending := 0; ; {
		if r.step <= region.Last {
			r.keepHolds()
			r.settle()
			r.cover(r.band.at(r.step))
			visit(Row{r: r})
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
	if c.Paste != nil {
		region.Low, region.High = region.Low-pasteMargin, region.High+pasteMargin
	}
	r := &rollback{
		tree: t, claim: c, step: t.Steps, events: t.events,
		band: newBand(t, c, region), mover: newMover(t, t.Discount), frontier: newFrontier(t, c),
	}
	if err := r.ladder.init(t, &r.band); err != nil {
		return nil, err
	}
	r.lo, r.hi = r.band.at(t.Steps)
	r.base = r.band.lowest()
	for state := range c.Layers(t) {
		values := make([]float64, r.hi-r.base+(burstSteps+1)*t.Width()+1+kernel.Slack)
		for j := r.lo; j <= r.hi; j++ {
			if values[j-r.base] = c.Payoff(r.ladder.price(j)); c.dormant(state) {
				values[j-r.base] = c.Barrier.Rebate
			}
		}
		r.layers = append(r.layers, values)
	}
	r.values = r.layers[0]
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

// expect takes an ordinary step: each node takes the discounted mean of the
// nodes it leads to.
func (r *rollback) expect() {
	lo, hi := r.narrow(r.band.at(r.step - 1))
	r.cover(lo, hi+r.tree.Width())
	r.step--
	r.mover.expect(r.step, r.layers, r.base, span{r.lo, r.hi}, span{lo, hi})
	r.lo, r.hi = lo, hi
	r.ladder.back(r.step)
}

// smooth takes the last step in closed form.
func (r *rollback) smooth() {
	r.step--
	r.ladder.back(r.step)
	r.lo, r.hi = r.band.at(r.step)
	for state, values := range r.layers {
		for j := r.lo; j <= r.hi; j++ {
			values[j-r.base] = r.claim.Final(state, r.tree.moving(r.step, j), r.claim.Strike)
		}
	}
}

// settle lets the holder exercise wherever that beats holding, and applies any barrier.
func (r *rollback) settle() {
	switch c := r.claim; {
	case !c.exercisable(r.step) || r.step == r.tree.Steps:
	case !r.frontier.exercise:
		r.exerciseAll()
	case c.Paste == nil || !r.paste():
		r.exerciseRun()
	}
	if r.claim.Barrier != nil {
		r.knock(r.step, r.layers, r.base, span{r.lo, r.hi})
	}
}

func (r *rollback) exerciseAll() {
	l, c := &r.ladder, r.claim
	for state, values := range r.layers {
		switch row := values[r.lo-r.base : r.hi+1-r.base]; {
		case c.dormant(state):
		case c.Cash > 0:
			for j := range row {
				row[j] = max(row[j], c.Payoff(l.price(r.lo+j)))
			}
		default:
			kernel.Exercise(row, l.ratios[r.lo-l.centre+l.middle:], c.Sign*l.scale, c.Sign*(l.escrow-c.Strike))
		}
	}
}

// cover gives a value to the nodes from lo to hi that were left out: their
// nearest neighbour's, or exercise if that is more. For those that the
// frontier skipped, this is exact.
func (r *rollback) cover(lo, hi int) {
	for _, values := range r.layers {
		for j := lo; j < r.lo; j++ {
			values[j-r.base] = r.atLeastExercise(j, values[r.lo-r.base])
		}
		for j := r.hi + 1; j <= hi; j++ {
			values[j-r.base] = r.atLeastExercise(j, values[r.hi-r.base])
		}
	}
}

func (r *rollback) atLeastExercise(index int, value float64) float64 {
	if r.claim.American && r.claim.Cash == 0 && r.claim.Barrier == nil {
		if gain := r.claim.Sign * (r.ladder.price(index) - r.claim.Strike); gain > value {
			return gain
		}
	}
	return value
}

func (r *rollback) keepHolds() {
	if r.holds == nil {
		r.holds = make([][]float64, len(r.layers))
	}
	for state, values := range r.layers {
		r.holds[state] = append(r.holds[state][:0], values[r.lo-r.base:r.hi-r.base+1]...)
	}
}

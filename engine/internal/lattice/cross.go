package lattice

import (
	"slices"

	"trellis/engine/internal/kernel"
)

// An Outcome is the value of a step's nodes with each of its events moved to
// the start or the end of the step.
type Outcome struct {
	Weight  float64
	AtStart int // how many of the events are at the start
	layers  [][]float64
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
		outcome := Outcome{Weight: to - from, AtStart: cut}
		for _, row := range r.stepBack(events[cut:], span{wideLo, wideHi}) {
			for i := cut - 1; i >= 0; i-- {
				row.undo(&events[i], 0)
			}
			outcome.layers = append(outcome.layers, row.values[lo-wideLo:hi+1-wideLo])
		}
		r.outcomes = append(r.outcomes, outcome)
	}
	for state, values := range r.layers {
		blend := values[lo-r.base : hi+1-r.base]
		clear(blend)
		for _, outcome := range r.outcomes {
			for j, value := range outcome.layers[state] {
				blend[j] += outcome.Weight * value
			}
		}
	}
	r.lo, r.hi, r.step = lo, hi, step
	r.ladder.moveTo(step)
}

// stepBack returns copies of the layers, with the events at the end of the step
// undone, and then the step.
func (r *rollback) stepBack(events []event, nodes span) []*strip {
	t := r.tree
	count, smoothed := nodes.hi-nodes.lo+1-t.Width(), r.claim.Final != nil && r.step == t.Steps
	strips, layers := make([]*strip, len(r.layers)), make([][]float64, len(r.layers))
	for state, values := range r.layers {
		s := &strip{r: r, state: state, lo: nodes.lo, values: slices.Clone(values[nodes.lo-r.base : nodes.hi+1-r.base]), lowest: t.moving(r.step, nodes.lo)}
		if strips[state] = s; smoothed {
			s.finalBack(events, count)
			continue
		}
		for i := len(events) - 1; i >= 0; i-- {
			s.undo(&events[i], 1)
		}
		layers[state] = append(s.values, make([]float64, kernel.Slack)...)
		s.values, s.lowest = layers[state][:count], s.lowest/t.Factor(0)
	}
	if !smoothed {
		if r.claim.Barrier != nil { // again, since exercise has changed the values
			r.knock(r.step, layers, nodes.lo, nodes)
		}
		r.mover.expect(r.step-1, layers, nodes.lo, nodes, span{nodes.lo, nodes.lo + count - 1})
	}
	return strips
}

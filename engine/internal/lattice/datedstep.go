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

// popEvents removes and returns those of the step before this one.
func (r *rollback) popEvents() []event {
	first := len(r.events)
	for first > 0 && r.events[first-1].step == r.step-1 {
		first--
	}
	events := r.events[first:]
	r.events = r.events[:first]
	return events
}

// backOverDates goes back over a step with events in it. Nodes exist only at its
// two ends, so each event is tried at both, and the outcomes are blended by how
// near it is to each. That leaves an error of order Δt², where moving it to
// the nearer end would leave one of order Δt.
func (r *rollback) backOverDates(events []event) {
	nodes, later := r.band.at(r.step-1), r.band.at(r.step)
	wide := Span{min(later.Lo, nodes.Lo), max(later.Hi, nodes.Hi+r.tree.Width())}
	r.cover(wide)
	r.taken = make([]bool, nodes.Count())
	for atStart, from := 0, 0.0; atStart <= len(events); atStart++ {
		to := 1.0
		if atStart < len(events) {
			to = events[atStart].share
		}
		if to > from {
			layers := r.backWith(events[:atStart], events[atStart:], wide, nodes)
			r.outcomes = append(r.outcomes, Outcome{to - from, atStart, layers})
		}
		from = to
	}
	for state, values := range r.Layers {
		blend := values[nodes.Lo-r.Base : nodes.Hi+1-r.Base]
		clear(blend)
		for _, outcome := range r.outcomes {
			for j, value := range outcome.layers[state] {
				blend[j] += outcome.Weight * value
			}
		}
	}
	r.Span, r.step = nodes, r.step-1
	r.prices.moveTo(r.step)
}

// backWith returns the values of some nodes of the step before, from the wide ones
// of this step, with some events at the start of the step and the rest at its end.
func (r *rollback) backWith(atStart, atEnd []event, wide, nodes Span) [][]float64 {
	parts := make([]*partStep, len(r.Layers))
	for state, values := range r.Layers {
		parts[state] = &partStep{
			r: r, state: state, lo: wide.Lo, lowest: r.tree.moving(r.step, wide.Lo),
			values: slices.Clone(values[wide.Lo-r.Base : wide.Hi+1-r.Base]),
		}
	}
	if r.claim.Final != nil && r.step == r.tree.Steps {
		for _, part := range parts {
			part.backByFormula(atEnd)
		}
	} else {
		r.partsBackByBranches(parts, atEnd, wide)
	}
	layers := make([][]float64, len(parts))
	for state, part := range parts {
		part.undo(atStart, stepStart)
		layers[state] = part.values[nodes.Lo-wide.Lo : nodes.Hi+1-wide.Lo]
	}
	return layers
}

func (r *rollback) partsBackByBranches(parts []*partStep, atEnd []event, wide Span) {
	values := Values{Base: wide.Lo}
	for _, part := range parts {
		part.undo(atEnd, stepEnd)
		part.values = append(part.values, make([]float64, kernel.Slack)...)
		values.Layers = append(values.Layers, part.values)
		part.shorten(wide.Count())
	}
	if r.claim.Barrier != nil { // again, since exercise has changed the values
		r.knock(r.step, values, wide)
	}
	r.expect(r.step-1, values, wide, Span{wide.Lo, wide.Hi - r.tree.Width()})
}

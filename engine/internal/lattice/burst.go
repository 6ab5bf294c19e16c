package lattice

import "trellis/engine/internal/kernel"

// burstSteps is how many steps the kernel takes at once.
const burstSteps = 16

// burst goes back several steps in the kernel, if they all lie after the given
// step and nothing but the exercise boundary happens in them.
func (r *rollback) burst(after int) bool {
	t, c, l, f := r.tree, r.claim, &r.ladder, &r.frontier
	if !f.known || c.Paste != nil || r.step-burstSteps <= after || t.Spacing > 1 {
		return false
	}
	reach := burstSteps * t.Width()
	lo, hi := r.band.at(r.step - burstSteps)
	r.trimWorthless()
	// Both slices start at the same node, with room for the edge to move.
	first := max(r.base, l.centre-l.middle)
	if f.edge-reach <= max(first, lo) || f.edge >= hi || lo < first {
		return false
	}
	run := kernel.Run{
		Values: r.values[first-r.base:], Ratios: l.ratios[first-l.centre+l.middle:], Weights: r.mover.weights[0],
		Slope: c.Sign * l.scale, Level: -c.Sign * c.Strike, Undo: l.undo[0], Edge: f.edge - first,
	}
	if f.edge+t.Width() >= first+len(run.Ratios) || hi+reach >= first+len(run.Ratios) {
		return false
	}
	var taken int
	if f.put {
		if r.values[r.hi-r.base] == 0 {
			hi = min(hi, r.hi)
		}
		r.cover(r.lo, hi+reach)
		run.Far = hi + reach - first
		taken, f.known = run.Put(burstSteps)
		r.lo, r.hi = first+run.Edge, first+run.Far
		if !f.known {
			r.lo++
		}
	} else {
		if r.values[r.lo-r.base] == 0 {
			lo = max(lo, r.lo-reach)
		}
		r.cover(lo, r.hi)
		run.Far = lo - first
		taken, f.known = run.Call(burstSteps)
		r.lo, r.hi = lo, first+run.Edge
		if !f.known {
			r.hi--
		}
	}
	f.edge = first + run.Edge
	r.step -= taken
	l.moveTo(r.step)
	return true
}

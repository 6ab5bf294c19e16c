package lattice

import (
	"math"

	"trellis/engine/internal/kernel"
)

// negligible is a value, relative to the strike, that counts as nothing. Such
// values are below the price's last digit, and left alone they would shrink
// into subnormal numbers, which are slow.
const negligible = 1e-16

// A frontier skips the nodes of a plain call or put whose values are known
// without work: the run of worthless ones at one end of a step, and the run of
// exercised ones at the other.
//
// The value is convex in the price, so the exercised nodes are one run; and
// when waiting costs interest, that run reaches the far end. A node whose
// branches all lead into the run is in it too.
type frontier struct {
	put       bool
	worthless bool // whether worthless nodes may be skipped
	exercise  bool // whether exercised nodes may be
	known     bool // whether any node of this step is exercised
	edge      int  // the exercised node nearest to the held ones
	tiny      float64
}

func newFrontier(t *Tree, c *Claim) frontier {
	if t.events != nil || t.escrows != nil || t.Model != nil || c.Barrier != nil || c.Cash > 0 {
		return frontier{}
	}
	f := frontier{put: c.Sign < 0, tiny: negligible * min(c.Strike, t.Spot)}
	// Discounting makes every value small.
	f.tiny *= math.Pow(min(t.Discount, t.Discount*t.Growth(), 1), float64(t.Steps))
	// On a tree whose branches all rise, or all fall, neither argument holds. Nor
	// for a Bermudan, where a node with a worthless future may pay on its own date.
	f.worthless = t.LogDown <= 0 && t.LogDown+float64(t.Width())*t.Spacing >= 0 && c.Bermudan == nil
	carry := t.Discount // what waiting leaves of the thing received
	if !f.put {
		carry *= t.Growth()
	}
	f.exercise = f.worthless && c.American && carry <= 1+1e-15
	return f
}

// trimWorthless drops all but the first of the worthless nodes, and makes that one zero.
func (r *rollback) trimWorthless() {
	f, v := &r.frontier, r.values
	for ; f.put && r.hi > r.lo && v[r.hi-r.base] < f.tiny && v[r.hi-1-r.base] < f.tiny; r.hi-- {
		v[r.hi-1-r.base] = 0
	}
	for ; !f.put && r.lo < r.hi && v[r.lo-r.base] < f.tiny && v[r.lo+1-r.base] < f.tiny; r.lo++ {
		v[r.lo+1-r.base] = 0
	}
}

// narrow cuts a range of the step before down to the nodes that need work.
func (r *rollback) narrow(lo, hi int) (int, int) {
	f, width := &r.frontier, r.tree.Width()
	if !f.worthless {
		return lo, hi
	}
	r.trimWorthless()
	if f.put {
		if r.values[r.hi-r.base] == 0 {
			hi = max(min(hi, r.hi), lo)
		}
		if f.known {
			lo = min(max(lo, f.edge-width), hi)
		}
		return lo, hi
	}
	if r.values[r.lo-r.base] == 0 {
		lo = min(max(lo, r.lo-width), hi)
	}
	if f.known {
		hi = max(min(hi, f.edge), lo)
	}
	return lo, hi
}

// exerciseRun exercises from the deep end until holding wins.
func (r *rollback) exerciseRun() {
	f := &r.frontier
	j, end, inward := r.lo, r.hi+1, 1
	if !f.put {
		j, end, inward = r.hi, r.lo-1, -1
	}
	first := j
	for ; j != end; j += inward {
		gain := r.claim.Sign * (r.ladder.price(j) - r.claim.Strike)
		if gain*kernel.Tie <= r.values[j-r.base] {
			break
		}
		r.values[j-r.base] = gain
	}
	f.known, f.edge = j != first, j-inward
}

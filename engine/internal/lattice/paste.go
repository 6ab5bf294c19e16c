package lattice

import "math"

// A Diffusion is what the Black-Scholes equation needs.
type Diffusion struct{ Rate, Yield, Vol float64 }

// A paster lets the exercise boundary lie between nodes.
//
// A plain lattice can only exercise at nodes, so its error swings with where
// the boundary falls among them, and extrapolation cannot remove that. But at
// a log distance y from the boundary, smooth pasting and the Black-Scholes
// equation make the value exceed exercise by a·y² + c·y³, with a and c known.
// So one held node locates the boundary, and the nodes next to it take that
// curve's values, even beyond it: the next step then averages a smooth function.
type paster struct {
	active bool
	anchor int // the deepest node of the step before whose branches all have smooth values
}

// pasteMargin is how many levels around the root pasting needs.
const pasteMargin = 8

// paste settles a step in place of exerciseRun, and reports whether it could.
func (r *rollback) paste() bool {
	t, c, p, f := r.tree, r.claim, &r.paster, &r.frontier
	// Close to expiry the boundary moves too fast for the curve to hold, and
	// crosses nodes so often that the swings cancel.
	if 4*r.step > 3*t.Steps {
		return false
	}
	inward := -int(c.Sign)
	if !p.active {
		if r.exerciseRun(); !f.known {
			return true
		}
		p.anchor = f.edge + 2*inward
	}
	p.active = false
	// A node very near the boundary is a poor guide to it.
	near := 0.7 * c.Paste.Vol * math.Sqrt(t.Dt)
	var curve pastedCurve
	for tries := 0; !(curve.distance >= near); tries++ {
		if tries > 0 {
			p.anchor += inward
		}
		if p.anchor < r.lo || p.anchor > r.hi || tries > 2 {
			return false
		}
		curve = r.curveThrough(p.anchor)
	}
	if curve.distance > 3*t.Spacing {
		return false
	}
	r.extend(curve, near)
	return true
}

// extend follows the curve from the anchor as far as the next anchor's branches reach.
func (r *rollback) extend(curve pastedCurve, near float64) {
	t, c, p, f := r.tree, r.claim, &r.paster, &r.frontier
	inward, deepest := 1, near+t.LogDown
	if c.Sign > 0 {
		inward, deepest = -1, near-t.LogDown-float64(t.Width())*t.Spacing
	}
	if r.step == 0 {
		deepest = -t.Spacing // the root's neighbour, for the Greeks
	}
	lo, hi := r.band.at(r.step)
	j := p.anchor
	for y := curve.distance - t.Spacing; y >= deepest && j-inward >= lo && j-inward <= hi; y -= t.Spacing {
		j -= inward
		r.values[j-r.base] = c.Sign * (r.ladder.price(j) - c.Strike)
		if y > 0 || j != 0 || r.step > 0 { // the root itself takes only a real value
			r.values[j-r.base] += y * y * (curve.a + curve.c*y)
		}
	}
	p.active, f.known = true, true
	if c.Sign > 0 {
		r.hi, p.anchor, f.edge = j, j-t.Width(), j-t.Width()
	} else {
		r.lo, p.anchor, f.edge = j, j, j+t.Width()
	}
}

type pastedCurve struct{ distance, a, c float64 }

// curveThrough fits the curve to a held node. Its distance is NaN if none fits.
func (r *rollback) curveThrough(index int) pastedCurve {
	c, d := r.claim, r.claim.Paste
	price, variance := r.ladder.price(index), d.Vol*d.Vol
	excess := r.values[index-r.base] - c.Sign*(price-c.Strike)
	k := pastedCurve{distance: r.tree.Spacing}
	for range 3 {
		y := c.Sign * k.distance
		yield := d.Yield * price * (1 + y + y*y/2) // at the boundary
		k.a = c.Sign * (yield - d.Rate*c.Strike) / variance
		k.c = (2*c.Sign*k.a*(d.Rate-d.Yield-variance/2) - yield) / (3 * variance)
		k.distance = math.Sqrt(excess / (k.a + k.c*k.distance))
	}
	return k
}

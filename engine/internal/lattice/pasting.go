package lattice

import (
	"math"

	"trellis/engine/internal/pasting"
)

// A pastedFrontier is a frontier whose exercise boundary may lie between nodes. See package pasting.
type pastedFrontier struct {
	*frontier
	active bool
	anchor int // the deepest node of the step before whose branches all have smooth values
}

const (
	// pastingMargin is how many levels around the root pasting needs.
	pastingMargin = 8
	// A node nearer the boundary than this many of a step's deviations is a poor guide to it.
	nearestGuide = 0.7
	// The curve holds for about this many nodes.
	farthestGuide = 3
)

// leap never does, since every step needs its curve. While there is one, the region's nodes are not all filled in.
func (f *pastedFrontier) leap(r *rollback) bool {
	f.off = f.off || r.step <= f.shownFrom+1 && !f.active
	return false
}

func (f *pastedFrontier) exercise(r *rollback) bool {
	return !f.off && pasting.Applies(r.step, r.tree.Steps) && f.paste(r) || f.frontier.exercise(r)
}

// paste settles a step by the curve, and reports whether it could.
func (f *pastedFrontier) paste(r *rollback) bool {
	t, d, inward := r.tree, r.claim.Pasting, -int(f.ramp.Sign)
	if !f.active {
		if f.frontier.exercise(r); !f.known {
			return true
		}
		f.anchor = f.edge + 2*inward
	}
	f.active = false
	near := nearestGuide * d.Vol * math.Sqrt(t.Dt)
	exercise := pasting.Exercise{Level: -f.ramp.Sign * f.ramp.Strike, Slope: f.ramp.Sign, Held: -f.ramp.Sign}
	for tries := 0; tries < farthestGuide && f.anchor >= r.Lo && f.anchor <= r.Hi; tries++ {
		curve := d.Fit(exercise, r.prices.at(f.anchor), r.Layers[0][f.anchor-r.Base], t.Spacing)
		if curve.Distance > farthestGuide*t.Spacing {
			break
		} else if curve.Distance >= near {
			f.extend(r, curve, near)
			return true
		}
		f.anchor += inward
	}
	return false
}

// extend follows the curve from the anchor as far as the next anchor's branches reach.
func (f *pastedFrontier) extend(r *rollback, curve pasting.Curve, near float64) {
	t, values := r.tree, r.Layers[0]
	inward, deepest := 1, near+t.LogDown
	if !f.isPut() {
		inward, deepest = -1, near-t.LogDown-float64(t.Width())*t.Spacing
	}
	if r.step == 0 {
		deepest = -t.Spacing // far enough to settle the root, on whichever side it lies
	}
	nodes, j := r.band.at(r.step), f.anchor
	for y := curve.Distance - t.Spacing; y >= deepest && j-inward >= nodes.Lo && j-inward <= nodes.Hi; y -= t.Spacing {
		j -= inward
		values[j-r.Base] = f.ramp.Gain(r.prices.at(j))
		if y > 0 || j != 0 || r.step > 0 { // the root itself takes only a real value
			values[j-r.Base] += curve.At(y)
		}
	}
	f.active, f.known = true, true
	if f.isPut() {
		r.Lo, f.anchor, f.edge = j, j, j+t.Width()
	} else {
		r.Hi, f.anchor, f.edge = j, j-t.Width(), j-t.Width()
	}
}

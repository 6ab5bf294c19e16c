// Package pasting places an exercise boundary between a lattice's nodes.
//
// A plain lattice can only exercise at nodes, so its error swings with where
// the boundary falls among them, and extrapolation cannot remove that. But at
// a log distance y from the boundary, smooth pasting and the Black-Scholes
// equation make the value exceed exercise by a·y² + c·y³, with a and c known.
// So one held node locates the boundary, and the nodes next to it can take that
// curve's values, even beyond it: the next step then averages a smooth function.
package pasting

import "math"

// A Diffusion is what the Black-Scholes equation needs.
type Diffusion struct {
	Rate, Yield, Vol float64
	Decay            float64 // the yearly rate at which what exercise pays shrinks
}

// An Exercise pays Level + Slope·price.
type Exercise struct {
	Level, Slope float64
	Held         float64 // +1 if the prices at which it is not worth taking lie above the boundary, −1 if below
}

// A Curve is the value's excess over exercise, near the boundary.
type Curve struct {
	Distance float64 // in log price, from the node that it was fitted to; NaN if none fits
	a, c     float64
}

// Fit finds the curve through a held node, from a first guess at its distance.
func (d Diffusion) Fit(e Exercise, price, value, guess float64) Curve {
	variance, excess := d.Vol*d.Vol, value-e.Level-e.Slope*price
	k := Curve{Distance: guess}
	for range 3 {
		y := -e.Held * k.Distance
		yield := d.Yield * e.Slope * price * (1 + y + y*y/2) // at the boundary
		k.a = ((d.Rate+d.Decay)*e.Level + yield) / variance
		k.c = e.Held * (yield - 2*k.a*(d.Rate-d.Yield-variance/2)) / (3 * variance)
		k.Distance = math.Sqrt(excess / (k.a + k.c*k.Distance))
	}
	return k
}

// Bends reports whether the curve leaves the boundary upwards, as a real one does.
func (k Curve) Bends() bool { return k.a > 0 }

// At is the excess at a log distance from the boundary.
func (k Curve) At(y float64) float64 { return y * y * (k.a + k.c*y) }

// Applies reports whether a step is early enough to paste at. Close to expiry the
// boundary moves too fast for the curve to hold, and crosses nodes so often that the swings cancel.
func Applies(step, steps int) bool { return 4*step <= 3*steps }

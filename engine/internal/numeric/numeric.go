// Package numeric holds general numerical routines.
package numeric

import "math"

// GaussLegendre returns the n-point quadrature rule on [0, 1].
func GaussLegendre(n int) (points, weights []float64) {
	points, weights = make([]float64, n), make([]float64, n)
	for i := range n {
		// Newton's method on the Legendre polynomial, from an estimate of its root.
		x, slope := math.Cos(math.Pi*(float64(i)+0.75)/(float64(n)+0.5)), 0.0
		for range 6 {
			value, before := 1.0, 0.0
			for k := 1.0; k <= float64(n); k++ {
				value, before = ((2*k-1)*x*value-(k-1)*before)/k, value
			}
			slope = float64(n) * (x*value - before) / (x*x - 1)
			x -= value / slope
		}
		points[i], weights[i] = (1-x)/2, 1/((1-x*x)*slope*slope)
	}
	return points, weights
}

// Solve overwrites b with the x for which a·x = b, and destroys a, which is
// stored by rows. A singular matrix gives values that are not finite.
func Solve(a, b []float64) {
	n := len(b)
	for i := range n {
		pivot := i
		for k := i + 1; k < n; k++ {
			if math.Abs(a[k*n+i]) > math.Abs(a[pivot*n+i]) {
				pivot = k
			}
		}
		row := a[i*n : (i+1)*n]
		for j := i; j < n && pivot != i; j++ {
			row[j], a[pivot*n+j] = a[pivot*n+j], row[j]
		}
		b[i], b[pivot] = b[pivot], b[i]
		for k := i + 1; k < n; k++ {
			other := a[k*n : (k+1)*n]
			factor := other[i] / row[i]
			for j := i + 1; j < n; j++ {
				other[j] -= factor * row[j]
			}
			b[k] -= factor * b[i]
		}
	}
	for i := n - 1; i >= 0; i-- {
		for j := i + 1; j < n; j++ {
			b[i] -= a[i*n+j] * b[j]
		}
		b[i] /= a[i*n+i]
	}
}

// A Point is an argument and a function's value there.
type Point struct{ X, Y float64 }

// Root narrows in on a zero of f between two points where it has opposite
// signs, until they are within tolerance. It calls f at most 100 times, and
// returns the best point it saw.
func Root(f func(float64) (float64, error), a, b Point, tolerance float64) (Point, error) {
	best := a
	for i := range 100 {
		if math.Abs(b.Y) < math.Abs(best.Y) {
			best = b
		}
		if best.Y == 0 || math.Abs(b.X-a.X) <= tolerance {
			break
		}
		// False position with the Anderson-Björck correction, and a bisection now
		// and then in case the function is flat or jumps.
		x := b.X - b.Y*(b.X-a.X)/(b.Y-a.Y)
		if i%3 == 2 && i > 4 || !(x >= min(a.X, b.X) && x <= max(a.X, b.X)) {
			x = (a.X + b.X) / 2
		} else if math.Abs(x-b.X) < tolerance/2 {
			x = b.X + math.Copysign(tolerance/2, a.X-b.X)
		}
		y, err := f(x)
		if err != nil {
			return best, err
		}
		if (y > 0) != (b.Y > 0) {
			a = b
		} else if shrink := 1 - y/b.Y; shrink > 0 {
			a.Y *= shrink
		} else {
			a.Y /= 2
		}
		b = Point{x, y}
	}
	return best, nil
}

// Polynomial returns the value, slope and curvature at x of the polynomial through up to six points.
func Polynomial(x float64, points ...Point) (value, slope, curvature float64) {
	var d [6]float64 // Newton's divided differences
	for i, p := range points {
		d[i] = p.Y
	}
	for order := 1; order < len(points); order++ {
		for i := len(points) - 1; i >= order; i-- {
			d[i] = (d[i] - d[i-1]) / (points[i].X - points[i-order].X)
		}
	}
	for i := len(points) - 1; i >= 0; i-- {
		gap := x - points[i].X
		value, slope, curvature = value*gap+d[i], slope*gap+value, curvature*gap+2*slope
	}
	return value, slope, curvature
}

// Bend returns how far the cubic through four points lies above the chord of the
// middle two, at x; and half the curvature of the first three and of the last three.
func Bend(xs, ys *[4]float64, x float64) (bend, left, right float64) {
	slope := (ys[2] - ys[1]) / (xs[2] - xs[1])
	left = (slope - (ys[1]-ys[0])/(xs[1]-xs[0])) / (xs[2] - xs[0])
	right = ((ys[3]-ys[2])/(xs[3]-xs[2]) - slope) / (xs[3] - xs[1])
	return (x - xs[1]) * (x - xs[2]) * (left + (x-xs[0])*(right-left)/(xs[3]-xs[0])), left, right
}

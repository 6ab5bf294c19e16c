package numeric

import (
	"math"
	"testing"

	"trellis/engine/internal/enginetest"
)

func TestAPolynomialIsRecoveredFromItsPoints(t *testing.T) {
	value, slope, curvature := Polynomial(3, Point{0, 0}, Point{1, 1}, Point{2, 8}, Point{4, 64})
	enginetest.Near(t, "the value", value, 27, 1e-12)
	enginetest.Near(t, "the slope", slope, 27, 1e-12)
	enginetest.Near(t, "the curvature", curvature, 18, 1e-12)
}

func TestRootOfASquare(t *testing.T) {
	got, _ := Root(func(x float64) (float64, error) { return x*x - 2, nil }, Point{0, -2}, Point{2, 2}, 1e-13)
	enginetest.Near(t, "the root", got.X, math.Sqrt2, 1e-12)
}

func TestSolveNeedsNoLuckyOrder(t *testing.T) {
	b := []float64{3, 4}
	Solve([]float64{0, 1, 2, 0}, b)
	if b[0] != 2 || b[1] != 3 {
		t.Errorf("got %v", b)
	}
}

package scheme

import (
	"math"
	"testing"
)

// With a mean of 0.1, a deviation of 0.2 and a move of 0.4, it moves with chance 0.05/0.16.
func TestClewlowStricklandByHand(t *testing.T) {
	step := ClewlowStrickland.Step(Inputs{Drift: 0.12, Vol: 0.2, Dt: 1, Shape: Shape{Stretch: 2}})
	checkStep(t, step, []float64{math.Exp(-0.4), 1, math.Exp(0.4)}, []float64{0.03125, 0.6875, 0.28125})
}

package scheme

import (
	"math"
	"testing"
)

// The log price drifts by 0.04 over a move of 0.4, which tilts each side by 0.05.
func TestKamradRitchkenByHand(t *testing.T) {
	in := Inputs{Drift: 0.06, Vol: 0.2, Dt: 1, Shape: Shape{Stretch: 2}}
	checkStep(t, KamradRitchken.Step(in), []float64{math.Exp(-0.4), 1, math.Exp(0.4)}, []float64{0.075, 0.75, 0.175})
}

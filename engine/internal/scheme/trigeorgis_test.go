package scheme

import (
	"math"
	"testing"
)

// A mean of 0.3 and a deviation of 0.4 make a move of 0.5.
func TestTrigeorgisByHand(t *testing.T) {
	step := Trigeorgis.Step(Inputs{Drift: 0.38, Vol: 0.4, Dt: 1})
	checkStep(t, step, []float64{math.Exp(-0.5), math.Exp(0.5)}, []float64{0.2, 0.8})
}

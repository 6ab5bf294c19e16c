package scheme

import (
	"math"
	"testing"
)

// The growth of 1.25 is in the nodes, so p = (1 − ½)/(2 − ½).
func TestForwardByHand(t *testing.T) {
	step := Forward.Step(Inputs{Drift: math.Log(1.25), Vol: math.Ln2, Dt: 1})
	checkStep(t, step, []float64{0.625, 2.5}, []float64{2.0 / 3, 1.0 / 3})
}

package scheme

import (
	"math"
	"testing"
)

// With u = 2 and growth of 1.25, p = 0.75/1.5.
func TestCRRByHand(t *testing.T) {
	checkStep(t, CRR.Step(Inputs{Drift: math.Log(1.25), Vol: math.Ln2, Dt: 1}), []float64{0.5, 2}, []float64{0.5, 0.5})
}

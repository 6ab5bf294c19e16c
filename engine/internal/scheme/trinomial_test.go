package scheme

import (
	"math"
	"testing"
)

// With u = 2 and no drift, p_u + p_d = ¼ and 2p_u + ¾ + p_d/2 = 1.
func TestTrinomialByHand(t *testing.T) {
	in := Inputs{Vol: math.Ln2 / 2, Dt: 1, Shape: Shape{Stretch: 2}}
	checkStep(t, Trinomial.Step(in), []float64{0.5, 1, 2}, []float64{1.0 / 6, 0.75, 1.0 / 12})
}

package scheme

import (
	"math"
	"testing"
)

// Each half step doubles or halves, and rises with a chance of ⅓.
func TestBoyleByHand(t *testing.T) {
	checkStep(t, Boyle.Step(Inputs{Vol: math.Ln2, Dt: 2}), []float64{0.25, 1, 4}, []float64{4.0 / 9, 4.0 / 9, 1.0 / 9})
}

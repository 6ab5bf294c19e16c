package scheme

import (
	"math"
	"testing"
)

func TestTianMatchesThreeMoments(t *testing.T) {
	step := Tian.Step(Inputs{Drift: 0.05, Vol: 0.4, Dt: 1})
	for k := 1.0; k <= 3; k++ {
		got := step.Probs[0]*math.Pow(step.Factor(0), k) + step.Probs[1]*math.Pow(step.Factor(1), k)
		near(t, got, math.Exp(0.05*k+0.08*k*(k-1)), 1e-12)
	}
}

package scheme

import (
	"math"
	"testing"
)

func TestJarrowRuddByHand(t *testing.T) {
	in := Inputs{Drift: 0.06, Vol: 0.2, Dt: 1}
	checkStep(t, JarrowRudd.Step(in), []float64{math.Exp(-0.16), math.Exp(0.24)}, []float64{0.5, 0.5})
}

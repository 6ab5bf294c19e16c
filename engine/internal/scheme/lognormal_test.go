package scheme

import (
	"math"
	"testing"
)

func TestLognormalTreeHasJarrowAndRuddsNodes(t *testing.T) {
	in := Inputs{Drift: 0.05, Vol: 0.4, Dt: 1}
	down, up := JarrowRudd.Step(in).Factor(0), JarrowRudd.Step(in).Factor(1)
	p := (math.Exp(0.05) - down) / (up - down)
	checkStep(t, LognormalTree.Step(in), []float64{down, up}, []float64{1 - p, p})
}

package scheme

import (
	"math"
	"testing"
)

func TestCustomByHand(t *testing.T) {
	in := Inputs{Drift: math.Log(1.1), Dt: 1, Shape: Shape{Up: 1.2, Down: 0.8}}
	checkStep(t, Custom.Step(in), []float64{0.8, 1.2}, []float64{0.25, 0.75})
}

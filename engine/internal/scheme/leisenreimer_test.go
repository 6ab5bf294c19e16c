package scheme

import (
	"math"
	"testing"
)

func TestLeisenReimerPutsTheStrikeBetweenItsMiddleNodes(t *testing.T) {
	step := LeisenReimer.Step(Inputs{Spot: 100, Strike: 130, Drift: 0.05, Vol: 0.3, Dt: 1.0 / 101, Steps: 101})
	near(t, (math.Log(1.3)-101*step.LogDown)/step.Spacing, 50.5, 0.05)
}

package scheme

import (
	"math"
	"testing"

	"trellis/engine/internal/lattice"
)

func near(t *testing.T, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func checkStep(t *testing.T, step lattice.Step, factors, probs []float64) {
	t.Helper()
	for k := range factors {
		near(t, step.Factor(k), factors[k], 1e-14)
		near(t, step.Probs[k], probs[k], 1e-14)
	}
}

func TestEverySchemeIsWhatItDeclares(t *testing.T) {
	in := Inputs{Spot: 100, Strike: 105, Drift: 0.05, Vol: 0.3, Dt: 1e-4, Steps: 10_001, Shape: Shape{Stretch: 1.5}}
	in.Up, in.Down = 1.01, 0.98
	for _, s := range All {
		t.Run(s.Name, func(t *testing.T) {
			step, total := s.Step(in), 0.0
			for _, p := range step.Probs {
				total += p
			}
			near(t, total, 1, 1e-12)
			near(t, math.Log(step.Growth())/in.Dt, in.Drift, 1e-5)
			cancels := math.Abs(step.Factor(0)*step.Factor(step.Width())-1) < 1e-12
			if len(step.Probs) != s.Branches || cancels != s.Level {
				t.Errorf("%+v", step)
			}
			if _, variance := step.Moments(0); !s.GivenMoves {
				near(t, step.Spacing*math.Sqrt(variance/in.Dt), in.Vol, 1e-4)
			}
		})
	}
}

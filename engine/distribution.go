package engine

import (
	"context"
	"math"

	"trellis/engine/internal/work"
)

// An Outcome is a price that the asset may have at some step.
type Outcome struct {
	Level  int
	Spot   float64
	Chance float64
}

// Distribution returns the asset's prices at a step, lowest first, with their
// chances under the pricing probabilities. It leaves out tails that have less
// than about 1e-10 between them.
func Distribution(ctx context.Context, p Problem, step int) ([]Outcome, error) {
	p.Settings.Refine = false // which may move the root off the spot
	p, t, err := p.shown()
	if err != nil {
		return nil, err
	}
	if step < 0 || step > t.Steps {
		return nil, refuse("node", "the lattice has no step %d; use 0 to %s", step, grouped(t.Steps))
	}
	chances, err := t.Chances(work.New(ctx), step)
	var outcomes []Outcome
	for index := chances.Lo; index < chances.Lo+len(chances.Each); index++ {
		if spot := t.Price(step, index); !math.IsInf(spot, 0) {
			outcomes = append(outcomes, Outcome{t.Level(step, index), spot, chances.At(index)})
		}
	}
	return outcomes, p.explainedInView(err)
}

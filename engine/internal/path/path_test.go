package path

import (
	"math"
	"testing"

	"trellis/engine/internal/enginetest"
	"trellis/engine/internal/lattice"
)

// twoSteps doubles or halves a price of 4 with even chances, at 25% a step: Shreve's example.
func twoSteps() *lattice.Tree {
	step := lattice.Step{LogDown: -math.Ln2, Spacing: 2 * math.Ln2, Probs: []float64{0.5, 0.5}}
	return &lattice.Tree{Step: step, Steps: 2, Dt: 1, Spot: 4, Discount: 0.8, Drift: math.Log(1.25)}
}

func TestEveryPathByHand(t *testing.T) {
	// The paths are 4, 8, 16; 4, 8, 4; 4, 2, 4; and 4, 2, 1.
	for _, c := range []struct {
		memory Memory
		pays   [4]float64
	}{
		{Extreme{Side: 1, SoFar: 4, Floating: true}, [4]float64{0, 4, 0, 3}},
		{Extreme{Side: -1, SoFar: 4, Fixed: true, Strike: 5}, [4]float64{1, 1, 3, 4}},
		{Average{Ramp: lattice.Ramp{Sign: 1, Strike: 2}, Fixings: 2}, [4]float64{10, 4, 1, 0}},
	} {
		tree := twoSteps()
		claim, got := c.memory.On(tree, Rules{}), math.NaN()
		err := Roll(enginetest.Meter, tree, claim, lattice.Region{}, func(int) { got = claim.Value(0, Today(claim)) })
		if err != nil {
			t.Fatal(err)
		}
		enginetest.Near(t, c.memory.Name(), got, 0.64*(c.pays[0]+c.pays[1]+c.pays[2]+c.pays[3])/4, 1e-12)
	}
}

func TestANodeListsTheStatesThatCanReachIt(t *testing.T) {
	claim := Extreme{Side: 1, SoFar: 4, Floating: true}.On(twoSteps(), Rules{})
	if err := claim.start(lattice.Region{}); err != nil {
		t.Fatal(err)
	}
	states, all := claim.States(2, 0)
	if !all || len(states) != 2 {
		t.Fatalf("got %v, all: %v", states, all)
	}
	enginetest.Near(t, "the direct path's highest", claim.Figure(2, states[0]), 4, 1e-12)
	enginetest.Near(t, "the other's", claim.Figure(2, states[1]), 8, 1e-12)
}

package split

import (
	"math"
	"strings"
	"testing"

	"trellis/engine/internal/enginetest"
	"trellis/engine/internal/lattice"
)

// The price of 80 moves by 10% a month at 1% a month, and drops by 5 after the first.
func TestADividendSplitsTheTreeByHand(t *testing.T) {
	step := lattice.Step{LogDown: math.Log(0.9), Spacing: math.Log(1.1 / 0.9), Probs: []float64{0.45, 0.55}}
	tree := &Tree{Tree: &lattice.Tree{Step: step, Steps: 2, Spot: 80, Discount: 1 / 1.01}, Cash: map[int]float64{1: 5}}
	put := Walk{Pays: func(_ int, price float64, _ Past) (float64, bool) { return max(75-price, 0), true }}
	var visits int
	var root float64
	err := Roll(enginetest.Meter, tree, put, func(int) bool { return true }, func(n *Node) {
		visits, root = visits+1, n.Value
	})
	if err != nil || visits != 7 {
		t.Fatal(visits, err)
	}
	enginetest.Near(t, "the price", root, (0.55*0.45*0.3/1.01+0.45*8)/1.01, 1e-12)
	outcomes, _ := tree.Outcomes(enginetest.Meter, 2)
	for i, want := range []float64{60.3, 73.7, 74.7, 91.3} {
		enginetest.Near(t, "a final price", outcomes[i].Price, want, 1e-12)
	}
}

func TestAnAdditiveTreeMayNotFallBelowZero(t *testing.T) {
	step := lattice.Step{LogDown: math.Log(0.6), Spacing: math.Log(1.4 / 0.6), Probs: []float64{0.5, 0.5}}
	err := (&Tree{Tree: &lattice.Tree{Step: step, Steps: 3, Spot: 10}, Adds: true}).Check()
	if err == nil || !strings.Contains(err.Error(), "falls below 0, to -2") {
		t.Error(err)
	}
}

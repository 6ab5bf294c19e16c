package lattice

import (
	"math"
	"math/rand/v2"
	"testing"

	"trellis/engine/internal/enginetest"
)

// textbook is Hull's two-step tree: 50, moves of 20%, a year a step at 5%.
func textbook() *Tree {
	up := (math.Exp(0.05) - 0.8) / 0.4
	step := Step{LogDown: math.Log(0.8), Spacing: math.Log(1.5), Probs: []float64{1 - up, up}}
	return &Tree{Step: step, Steps: 2, Dt: 1, Spot: 50, Discount: math.Exp(-0.05), Drift: 0.05}
}

func trinomial(steps int, vol, rate, drift float64) *Tree {
	dt := 1 / float64(steps)
	step := Spread(vol*math.Sqrt(2*dt), 0.5, drift*dt)
	return &Tree{Step: step, Steps: steps, Dt: dt, Spot: 100, Discount: math.Exp(-rate * dt), Drift: drift}
}

func root(t *testing.T, tree *Tree, c *Claim) (value float64) {
	t.Helper()
	if err := Roll(enginetest.Meter, tree, c, Region{}, func(row Row) { value = row.Value(0) }); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestTwoStepsByHand(t *testing.T) {
	tree, put := textbook(), Ramp{Sign: -1, Strike: 52}
	up, down, discount := tree.Probs[1], tree.Probs[0], tree.Discount
	european := discount * discount * (2*up*down*4 + down*down*20)
	enginetest.Near(t, "the European", root(t, tree, &Claim{Pays: put.Pays}), european, 1e-12)
	american := discount * (up*discount*down*4 + down*12)
	enginetest.Near(t, "the American", root(t, tree, &Claim{Pays: put.Pays, American: true}), american, 1e-12)
	sum, _ := Sum(enginetest.Meter, tree, &Claim{Pays: put.Pays})
	enginetest.Near(t, "the closed sum", sum, european, 1e-12)
}

func TestDeclarationsChangeTheWorkAndNotThePrice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		tree := trinomial(20+random.IntN(400), 0.1+random.Float64()/2, random.Float64()/5-0.05, random.Float64()/5-0.1)
		ramp, growth := Ramp{Sign: 1, Strike: 50 + 100*random.Float64()}, Linear
		if random.IntN(2) == 0 {
			ramp.Sign, growth = -1, Bounded
		}
		bare := Claim{Pays: ramp.Pays, American: random.IntN(2) == 0}
		declared := bare
		declared.Growth, declared.Ramp, declared.Plain = growth, &ramp, true
		enginetest.Near(t, "the price with shortcuts", root(t, tree, &declared), root(t, tree, &bare), 1e-9)
	}
}

func TestNoShortcutAppliesUnlessDeclared(t *testing.T) {
	ramp, tree := Ramp{Sign: -1, Strike: 100}, trinomial(50, 0.2, 0.05, 0.05)
	for name, c := range map[string]*Claim{
		"a bare claim": {Pays: ramp.Pays, American: true},
		"a Bermudan":   {Pays: ramp.Pays, Ramp: &ramp, Plain: true, Bermudan: map[int]bool{7: true}},
	} {
		if s, _ := chooseShortcut(tree, c, Region{}); s != (noShortcut{}) {
			t.Errorf("%s has a shortcut", name)
		}
	}
}

func TestABarrierKnocksAtTheFirstNodePastIt(t *testing.T) {
	tree, call := textbook(), Ramp{Sign: 1, Strike: 45}
	got := root(t, tree, &Claim{Pays: call.Pays, Barrier: &Barrier{Level: 42, Down: true, Rebate: 1}})
	up, down, discount := tree.Probs[1], tree.Probs[0], tree.Discount
	enginetest.Near(t, "the price", got, discount*(down+up*discount*(up*27+down*3)), 1e-12)
}

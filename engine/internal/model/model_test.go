package model

import (
	"math"
	"testing"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/work"
)

var put = analytic.Option{Sign: -1, Spot: 100, Strike: 105, Rate: 0.05, Vol: 0.25, Expiry: 1}

func near(t *testing.T, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func declared(t *testing.T, p Parameters) Model {
	t.Helper()
	m, err := Declare(p, put.Expiry)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// laid puts a model on a tree with the put's market.
func laid(m Model, steps int) (*lattice.Tree, Layout) {
	dt := put.Expiry / float64(steps)
	tree := &lattice.Tree{Steps: steps, Dt: dt, Spot: put.Spot, Drift: put.Rate, Discount: math.Exp(-put.Rate * dt)}
	return tree, m.Lay(tree, math.Sqrt2)
}

func value(t *testing.T, tree *lattice.Tree, pays func(float64) float64) (root float64) {
	t.Helper()
	claim := &lattice.Claim{Pays: pays, Growth: lattice.Linear}
	err := lattice.Roll(work.New(t.Context()), tree, claim, lattice.Region{}, func(row lattice.Row) {
		root = row.Value(0)
	})
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// checkIdentities holds a model to what every one must do.
func checkIdentities(t *testing.T, p Parameters) {
	t.Helper()
	m := declared(t, p)
	tree, layout := laid(m, 1000)
	near(t, value(t, tree, func(price float64) float64 { return price }), put.Spot, 1e-6)
	for state := range m.States {
		shares := layout.Jump
		for _, lead := range tree.Leads(state, 0) {
			shares += lead.Share
		}
		near(t, shares, 1, 1e-15)
	}
	if m.HasLimit {
		near(t, value(t, tree, lattice.Ramp{Sign: -1, Strike: put.Strike}.Pays), m.Formula.Price(put), 0.01)
	}
}

func TestAParameterBelongsToOneModel(t *testing.T) {
	if _, err := Declare(Parameters{Kind: "regime", JumpRate: 1}, 1); err == nil {
		t.Error("a regime took jumps")
	}
	got := (Parameters{Kind: "regime", SwitchRate: 2}).WithVol(0.3)
	if got != (Parameters{Kind: "regime", Vol: 0.3, RegimeVol: 0.3, SwitchRate: 2}) {
		t.Errorf("%+v", got)
	}
}

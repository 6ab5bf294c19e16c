package engine

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestPutCallParity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := ordinary(t, append([]Method{Expansion, BinomialSum, Reference}, martingales...))
		call, put := p, p
		call.Contract.Type, put.Contract.Type = Call, Put
		expiry := p.Contract.Expiry
		forward := 100*math.Exp(-p.Market.Yield*expiry) - p.Contract.Strike*math.Exp(-p.Market.Rate*expiry)
		near(t, "call − put", price(t, call)-price(t, put), forward, 1e-9)
	})
}

func TestAmericanIsWorthAtLeastEuropeanAndIntrinsic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := ordinary(t, lattices)
		european := price(t, p)
		p.Contract.Exercise = American
		american, intrinsic := price(t, p), p.Contract.sign()*(100-p.Contract.Strike)
		if european < 0 || american < european-1e-11 || american < intrinsic-1e-11 {
			t.Fatalf("American %v, European %v, intrinsic %v", american, european, intrinsic)
		}
	})
}

func TestMonotoneInSpot(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := ordinary(t, lattices)
		p.Contract.Exercise = rapid.SampledFrom([]Exercise{European, American}).Draw(t, "exercise")
		before := price(t, p)
		p.Market.Spot += between(t, "rise", 0.01, 20)
		if after := price(t, p); p.Contract.sign()*(after-before) < -1e-11 {
			t.Fatalf("a rise in the spot moved a %s from %v to %v", p.Contract.Type, before, after)
		}
	})
}

func TestBoyleIsCRRWithTwiceTheSteps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := ordinary(t, []Method{Boyle})
		near(t, "boyle", price(t, p), price(t, p.withMethod(CRR).withSteps(2*p.Settings.Steps)), 1e-9)
	})
}

func TestSumsEqualTheirLattices(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := ordinary(t, []Method{Trinomial})
		p.Settings.Stretch = rapid.SampledFrom([]float64{1, 1.2, 2}).Draw(t, "stretch")
		near(t, "expansion", price(t, p.withMethod(Expansion)), price(t, p), 1e-9)
		near(t, "binomial sum", price(t, p.withMethod(BinomialSum)), price(t, p.withMethod(CRR)), 1e-9)
	})
}

func TestEveryNodeIsItsArithmetic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := ordinary(t, lattices)
		p.Contract.Exercise = American
		checkArithmetic(t, p)
	})
}

// checkArithmetic draws a node and checks that Explain agrees with Nodes and with itself.
func checkArithmetic(t *rapid.T, p Problem) {
	step := rapid.IntRange(0, p.Settings.Steps-1).Draw(t, "step")
	nodes, err := Nodes(background, p, Window{FirstStep: step, LastStep: step, Low: -step, High: step})
	if err != nil {
		t.Fatal(err)
	}
	node := rapid.SampledFrom(nodes).Draw(t, "node")
	working, err := Explain(background, p, node.Step, node.Level)
	if err != nil {
		t.Fatal(err)
	}
	tolerance := 1e-9 * (100 + node.Spot + node.Value)
	near(t, "the node's value", working.States[0].Value, node.Value, tolerance)
	for _, state := range working.States {
		mean, weight := 0.0, 0.0
		for _, term := range state.Terms {
			mean, weight = mean+term.Weight*term.Value, weight+term.Weight
		}
		want := state.Discount * mean
		near(t, "the weights", weight, 1, 1e-12)
		near(t, "holding", state.Hold, want, tolerance)
		if state.CanExercise {
			want = max(want, state.Payoff)
		}
		near(t, "the value", state.Value, want, tolerance)
	}
}

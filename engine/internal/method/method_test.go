package method

import (
	"context"
	"math"
	"testing"

	"trellis/engine/internal/enginetest"
	"trellis/engine/internal/fault"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/layout"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/problem/problemtest"
)

type inputs = problem.Inputs

func TestEachProblemGetsTheBestMethodThatApplies(t *testing.T) {
	for want, change := range map[string]func(*inputs){
		"black-scholes":  func(*inputs) {},
		"merton-series":  func(in *inputs) { in.Kind, in.JumpRate, in.JumpVol = "merton", 1, 0.1 },
		ClosedForm:       func(in *inputs) { in.Terms.Kind = "digital" },
		IntegralEquation: func(in *inputs) { in.Style = "american" },
		Deterministic:    func(in *inputs) { in.Vol = 0 },
		"trinomial":      func(in *inputs) { in.Style, in.Times = "bermudan", []float64{0.25} },
	} {
		p := problemtest.Put(t, func(in *inputs) { change(in); in.Method = problem.Reference })
		if got, err := Price(enginetest.Meter, p); err != nil || got.Method != want || got.Doubt == nil {
			t.Errorf("got %+v and %v, want %s", got, err, want)
		}
	}
}

func TestRefiningComesNearerTheReferenceAndSaysHowNear(t *testing.T) {
	price := func(s problem.Settings) Result {
		result, err := Price(enginetest.Meter, problemtest.Put(t, func(in *inputs) { in.Style, in.Settings = "american", s }))
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	exact, plain := price(problem.Settings{Method: problem.Reference}), price(problem.Settings{Steps: 400})
	refined := price(problem.Settings{Steps: 400, Refine: true})
	enginetest.Near(t, "the refined price", refined.Price, exact.Price,
		min(*refined.Doubt, math.Abs(plain.Price-exact.Price)))
}

func TestTheBoundaryComesFromTheMethodThatPrices(t *testing.T) {
	p := problemtest.Put(t, func(in *inputs) { in.Style, in.Method = "american", problem.Reference })
	onLattice, _ := layout.Showable(p)
	shown, _ := layout.Build(onLattice)
	edges, err := Boundary(enginetest.Meter, p, shown)
	if err != nil || len(edges) != 26 {
		t.Fatalf("%d edges, %v", len(edges), err)
	}
	onEdge, _ := p.With(func(in *inputs) { in.Spot = *edges[0].Near })
	result, _ := Price(enginetest.Meter, onEdge)
	enginetest.Near(t, "the price on the boundary", result.Price, 110-onEdge.Spot, 1e-6)
}

func TestOnlyBadInputAndHindrancesAreRefusals(t *testing.T) {
	if !IsRefusal(lattice.ErrWidth) || !IsRefusal(fault.Hinder("steps")) || IsRefusal(context.Canceled) || IsRefusal(nil) {
		t.Error("an error is of the wrong sort")
	}
}

package engine

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func edges(t *testing.T, p Problem) []Edge {
	t.Helper()
	list, err := Boundary(background, p)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func TestBoundaryOfLatticeAndReferenceAgree(t *testing.T) {
	call, paying := paperPut(American), paperPut(American)
	call.Contract.Type, call.Market.Yield = Call, 0.08
	paying.Market.Dividends = []Dividend{{0.01, 1}}
	for _, p := range []Problem{paperPut(American), call, paying} {
		for _, method := range []Method{Trinomial, CRR} {
			p = p.withMethod(method).withSteps(400)
			own, exact := edges(t, p), edges(t, p.withMethod(Reference))
			if len(own) != 400 || own[0].Near != nil || own[200].Far != nil {
				t.Fatalf("%d edges, from %+v", len(own), own[0])
			}
			for step := 100; step < 400; step += 37 {
				near(t, "the boundary", math.Log(*own[step].Near / *exact[step].Near), 0, 0.02)
			}
		}
	}
}

func TestAtTheBoundaryTheOptionIsWorthItsPayoff(t *testing.T) {
	p := paperPut(American).withMethod(Reference)
	edge := *edges(t, p)[0].Near
	p.Market.Spot = edge * 1.001
	near(t, "time value just outside", price(t, p)-(110-p.Market.Spot), 1e-4, 0.5e-4)
}

func TestNegativeRatesGiveTwoBoundaries(t *testing.T) {
	p := vanilla(Put, American, 100, 110, -0.02, 0.1, 1).withSteps(200)
	p.Market.Yield = -0.03
	if edge := edges(t, p)[190]; edge.Near == nil || edge.Far == nil || *edge.Far < 110*2.0/3 || *edge.Far >= *edge.Near {
		t.Errorf("%+v", edge)
	}
}

func TestDistributionSumsToOneAndHasTheForwardAsItsMean(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkMartingale(t, ordinary(t, martingales)) })
}

func checkMartingale(t *rapid.T, p Problem) {
	outcomes, err := Distribution(background, p, p.parts().StepCount())
	total, mean := 0.0, 0.0
	for _, o := range outcomes {
		total, mean = total+o.Chance, mean+o.Chance*o.Spot
	}
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the total chance", total, 1, 1e-8)
	near(t, "the discounted mean", mean*math.Exp(-p.Market.drift()*p.Contract.Expiry), 100, 1e-5)
}

// Just inside the boundary the option is worth its payoff, and just outside it is worth more.
func TestEachModelHasItsOwnBoundary(t *testing.T) {
	for _, model := range []Model{
		{Kind: Regime, Vol: 0.25, RegimeVol: 0.6, SwitchRate: 2, ReturnRate: 1},
		{Kind: Merton, Vol: 0.25, JumpRate: 1, JumpMean: 0.2, JumpVol: 0.2},
	} {
		p := vanilla(Put, American, 100, 100, 0.05, 0, 1).withMethod(Reference).withSteps(10)
		p.Model = model
		boundary := *edges(t, p)[0].Near
		p.Market.Spot = boundary * 0.99
		near(t, "the time value inside", price(t, p)-(100-p.Market.Spot), 0, 1e-6)
		if p.Market.Spot = boundary * 1.01; price(t, p) < 100-p.Market.Spot+1e-4 {
			t.Errorf("under %s the option is still exercised above %v", model.Kind, boundary)
		}
	}
}

func TestDistributionPricesTheOptionWithAnyDividends(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := withDividends(t, withModel(t, Lognormal, Markov, Merton, Regime))
		p.Market.Dividends[0].Amount, p.Settings.Steps = 15, 300
		outcomes, err := Distribution(background, p, 300)
		if err != nil {
			t.Fatal(err)
		}
		mean := 0.0
		for _, o := range outcomes {
			mean += o.Chance * max(p.Contract.sign()*(o.Spot-p.Contract.Strike), 0)
		}
		near(t, "the discounted mean payoff", mean*math.Exp(-p.Market.Rate*p.Contract.Expiry), price(t, p), 0.1)
	})
}

func TestRefiningABarrierLeavesTheDistribution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		checkMartingale(t, refined(withPayoff(t, ordinary(t, []Method{Trinomial}), Barrier), 50))
	})
}

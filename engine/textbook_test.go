package engine

import (
	"math"
	"testing"
)

func oneStep(spot, up, down, strike float64) Problem {
	p := vanilla(Call, European, spot, strike, 0.08, 0, 1).withSteps(1)
	p.Settings.UpPrice, p.Settings.DownPrice = up, down
	return p
}

func TestAMispricedCallGivesItsArbitrage(t *testing.T) {
	p := oneStep(41, 60, 30, 40)
	dear, err := Arbitrage(background, p, 9)
	if err != nil || !dear.Sell {
		t.Fatal(dear, err)
	}
	near(t, "the profit", dear.Profit, 0.128994, 1e-6)
	cheap, _ := Arbitrage(background, p, 8.25)
	for price, payoff := range map[float64]float64{60: 20, 30: 0} {
		near(t, "what the seller owes", dear.Shares*price+dear.Bond*math.Exp(0.08)-payoff, 0, 1e-12)
		near(t, "what the buyer owes", cheap.Shares*price+cheap.Bond*math.Exp(0.08)+payoff, 0, 1e-12)
	}
}

func TestRhoHoldsAFuturesPriceFixedByEveryMethod(t *testing.T) {
	p := vanilla(Call, European, 49, 50, 0.05, 0.2, 0.3846)
	p.Market.Underlying = Futures
	near(t, "rho", greeks(t, p.withMethod(Reference))[4], -0.747, 5e-4)
	for _, exercise := range []Exercise{European, American, Bermudan} {
		if p.Contract.Exercise = exercise; exercise == Bermudan {
			p.Contract.ExerciseTimes = []float64{0.2}
		}
		want := repriced(t, p)[4]
		near(t, "the reference's rho", greeks(t, p.withMethod(Reference))[4], want, 0.02*math.Abs(want))
		near(t, "the lattice's rho", greeks(t, p)[4], want, 0.02*math.Abs(want))
	}
}

func TestTextbookGreeksAgreeWithRepricing(t *testing.T) {
	for name, change := range map[string]func(*Problem){
		"yearly interest": func(p *Problem) { p.Market.Compounding, p.Market.Rate = Annual, 0.3 },
		"a power":         func(p *Problem) { p.Contract.Payoff, p.Contract.Pays = Formula, "max(S - K, 0)^2/10 - 50" },
		"an American formula": func(p *Problem) {
			p.Contract.Payoff, p.Contract.Pays, p.Contract.Exercise = Formula, "abs(S - K)", American
		},
		"a seasoned Asian": func(p *Problem) {
			p.Contract.Payoff, p.Contract.Fixings, p.Contract.PastFixings, p.Contract.PastAverage = Asian, 2, 2, 112
		},
	} {
		p := paperPut(European).withSteps(2000)
		change(&p)
		want := repriced(t, p)
		if p.Contract.Payoff == Asian { // a shorter expiry moves every fixing, which is not the passing of time
			want[2] = greeks(t, p.withMethod(Reference))[2]
		}
		checkGreeks(t, name+", by the reference", greeks(t, p.withMethod(Reference)), want, 0.02)
		checkGreeks(t, name, greeks(t, p), want, 0.03)
	}
}

func TestStagedAndProportionalLatticesMeetTheirReferences(t *testing.T) {
	for name, change := range map[string]func(*Problem){
		"a chooser": func(p *Problem) { p.Contract.Payoff, p.Contract.ChoiceTime = Chooser, 0.2 },
		"a compound option": func(p *Problem) {
			c := &p.Contract
			c.Payoff, c.OuterType, c.OuterStrike, c.OuterExpiry = Compound, Call, 9, 0.25
		},
		"a proportional dividend": func(p *Problem) { p.Market.Proportional = []Dividend{{Time: 0.3, Amount: 0.06}} },
		"an American call before one": func(p *Problem) {
			p.Market.Proportional = []Dividend{{Time: 0.3, Amount: 0.1}}
			p.Contract.Type, p.Contract.Exercise = Call, American
		},
	} {
		p := paperPut(European).withSteps(6000)
		change(&p)
		near(t, name, price(t, p), price(t, p.withMethod(Reference)), 2e-3)
		checkGreeks(t, name, greeks(t, p), greeks(t, p.withMethod(Reference)), 0.03)
	}
}

func TestStatePricesPriceTheOption(t *testing.T) {
	additive, split := oneStep(100, 110, 92, 100).withMethod(Additive).withSteps(4),
		oneStep(100, 110, 92, 100).withSteps(4)
	split.Contract.Payoff, split.Contract.Pays = Formula, "high - average"
	for _, p := range []Problem{paperPut(European), additive, split} {
		nodes, err := Nodes(background, p, Window{
			FirstStep: p.Settings.Steps, LastStep: 99, Low: -99, High: 99, Details: true,
		})
		if l, _ := Describe(p); l.Split {
			var forks []Fork
			forks, err = Forks(background, p, 4)
			nodes = nil
			for _, f := range forks[len(forks)-16:] {
				nodes = append(nodes, f.Node)
			}
		}
		sum := 0.0
		for _, node := range nodes {
			sum += node.StatePrice * node.Value
		}
		if near(t, "the sum", sum, price(t, p), 1e-8); err != nil {
			t.Fatal(err)
		}
	}
}

// With the asset as its own payoff, the option must earn what the asset does.
func TestTheRealWorldDiscountsTheAssetAtItsExpectedReturn(t *testing.T) {
	p := oneStep(41, 60, 30, 1e-9).withSteps(2)
	p.Market.Compounding, p.Market.ExpectedReturn = PerStep, new(0.15)
	working, err := Explain(background, p, 1, -1)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the chance", working.States[0].RealWorld.ProbUp, (41*1.15-30)/30, 1e-12)
	near(t, "the rate", *working.States[0].RealWorld.Rate, 0.15, 1e-9)
}

func TestAFormulaInThePriceRunsOnManySteps(t *testing.T) {
	p := paperPut(European).withSteps(MaxSteps)
	p.Contract.Payoff, p.Contract.Pays = Formula, "S^3"
	want := 1e6 * math.Exp((2*0.05+3*0.25*0.25)*0.5)
	near(t, "the price", price(t, p), want, 1e-5*want)
	p.Contract.Pays = "high"
	refusal(t, p, "steps")
	p.Contract.Pays = "1/(S - 100)"
	refusal(t, p, "pays")
}

func TestAFormulaNeedBeFiniteOnlyOnItsOwnTree(t *testing.T) {
	p := oneStep(100, 120, 80, 0).withSteps(2)
	p.Contract.Payoff, p.Contract.Pays = Formula, "sqrt(S - 64)"
	if _, err := Explain(background, p, 1, -1); err != nil || !(price(t, p) > 0) {
		t.Error(err)
	}
	refusal(t, p.withSteps(3), "pays")
}

func TestEveryListedHedgeCostsWhatHoldingIsWorth(t *testing.T) {
	chooser := paperPut(European).withMethod(CRR).withSteps(6)
	chooser.Contract.Payoff, chooser.Contract.ChoiceTime = Chooser, 0.25
	nodes, err := Nodes(background, chooser, Window{LastStep: 6, Low: -6, High: 6, Details: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, node := range nodes {
		if (node.Hedge == nil) != (node.Step == 3 || node.Step == 6) {
			t.Errorf("at step %d the hedge is %+v", node.Step, node.Hedge)
		} else if node.Hedge != nil {
			near(t, "the hedge's cost", node.Hedge.Cost, node.Value, 1e-10)
		}
	}
}

func TestAFormulasEstimateCoversTheErrorBesideItsExerciseBoundary(t *testing.T) {
	put := paperPut(American).withMethod(Reference)
	edges, err := Boundary(background, put)
	if err != nil {
		t.Fatal(err)
	}
	for _, gap := range []float64{-0.002, 0.001, 0.003, 0.01, 0.1} {
		put.Market.Spot = *edges[0].Near * (1 + gap)
		formula := put.withMethod(Trinomial).withSteps(100)
		formula.Contract.Payoff, formula.Contract.Pays, formula.Settings.Refine = Formula, "max(K - S, 0)", true
		got := solve(t, formula)
		near(t, "the refined price", got.Price, price(t, put), *got.ErrorEstimate)
	}
}

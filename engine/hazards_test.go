package engine

import (
	"context"
	"errors"
	"math"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// With β = 2, σ = ln 2 / 2 and no rates, u = 2 and d = ½. Then p_u + p_d = ¼ and
// 2p_u + ¾ + p_d/2 = 1 give p_u = 1/12 and p_d = 1/6.
func TestOneStepByHand(t *testing.T) {
	p := vanilla(Call, European, 100, 80, 0, math.Ln2/2, 1)
	p.Settings = Settings{Steps: 1, Stretch: 2}
	result := solve(t, p)
	near(t, "u", result.Lattice.Up, 2, 1e-14)
	near(t, "p_u", result.Lattice.ProbUp, 1.0/12, 1e-14)
	near(t, "p_d", result.Lattice.ProbDown, 1.0/6, 1e-14)
	near(t, "the price", result.Price, 120.0/12+20*0.75, 1e-12)
}

func TestImpossibleProbabilityNamesSettingsThatWork(t *testing.T) {
	p := vanilla(Call, European, 100, 100, 0.12, 0.004, 20).withMethod(CRR).withSteps(16)
	if message := refusal(t, p, "steps"); !strings.Contains(message, "18.6") || !strings.Contains(message, "18,001") {
		t.Fatal(message)
	}
	want := price(t, p.withMethod(Reference))
	near(t, "with 18,001 steps", price(t, p.withSteps(18_001)), want, 1e-6)
	near(t, "jarrow-rudd", price(t, p.withMethod(JarrowRudd)), want, 1e-6)
}

func TestDegenerateContractsOnEveryMethod(t *testing.T) {
	interior := vanilla(Put, American, 100, 100, 0.05, 0, 50)
	interior.Market.Yield = 0.1
	for name, c := range map[string]struct {
		problem Problem
		want    float64
	}{
		"expiry 0 is the payoff":               {vanilla(Put, European, 90, 100, 0.05, 0.2, 0), 10},
		"no volatility, exercised at once":     {vanilla(Put, American, 90, 100, 0.05, 0, 1), 10},
		"no volatility, held":                  {vanilla(Put, European, 90, 100, 0.05, 0, 1), 100*math.Exp(-0.05) - 90},
		"no volatility, exercised on the way":  {interior, 25},
		"almost no volatility":                 {vanilla(Call, European, 111.205, 111, 0, 0.00001, 0.5/365), 0.205},
		"negative rates exercise a call early": {vanilla(Call, American, 100, 80, -0.05, 0.03, 3), 20},
	} {
		for _, method := range append([]Method{Reference, Expansion, BinomialSum}, lattices...) {
			if method != Expansion && method != BinomialSum || c.problem.Contract.Exercise == European {
				near(t, name+" on "+string(method), price(t, c.problem.withMethod(method)), c.want, 1e-8)
			}
		}
	}
}

func TestOneStepPricesOnEveryLattice(t *testing.T) {
	for _, method := range lattices {
		result := solve(t, paperPut(European).withMethod(method).withSteps(1))
		l := result.Lattice
		mean := l.ProbUp*max(110-100*l.Up, 0) + l.ProbMiddle*max(110-100*l.Middle, 0) + l.ProbDown*max(110-100*l.Down, 0)
		near(t, string(method), result.Price, math.Exp(-0.025)*mean, 1e-12)
	}
}

func TestSumsDoNotOverflow(t *testing.T) {
	p := vanilla(Call, European, 100, 110, 0.05, 1.5, 10).withSteps(MaxSteps)
	for _, method := range []Method{Expansion, BinomialSum} {
		near(t, string(method), price(t, p.withMethod(method)), price(t, p.withMethod(Reference)), 1e-3)
	}
}

func TestLeisenReimerSaysThatItAddedAStep(t *testing.T) {
	result := solve(t, paperPut(European).withMethod(LeisenReimer))
	if result.Lattice.Steps != 27 || len(result.Notices) != 1 {
		t.Fatalf("%+v", result)
	}
}

func extreme(t *rapid.T) Problem {
	pick := func(name string, values ...float64) float64 { return rapid.SampledFrom(values).Draw(t, name) }
	p := vanilla(rapid.SampledFrom([]Type{Call, Put}).Draw(t, "type"),
		rapid.SampledFrom([]Exercise{European, American}).Draw(t, "exercise"),
		pick("spot", 100, 1e-9, 0.01, 1e12), pick("strike", 100, 1e-9, 101, 1e12),
		pick("rate", 0.05, -5, -0.3, 0, 1e-12, 0.5, 5),
		pick("vol", 0.2, 0, 1e-300, 1e-10, 1e-4, 3, 10), pick("expiry", 1, 0, 1e-300, 1e-9, 30, 1000))
	p.Market.Yield = pick("yield", 0, -5, -0.3, 0.05, 5)
	p.Settings = Settings{
		Method: rapid.SampledFrom(append([]Method{Reference, Custom, Expansion, BinomialSum}, lattices...)).Draw(t, "method"),
		Steps:  int(pick("steps", 1, 2, 17, 400)), Stretch: pick("stretch", 0, 1, 10),
		Up: pick("up", 1.001, 2, 1000), Down: pick("down", 0.999, 0.5, 0.001),
	}
	return p
}

func TestExtremeInputsGiveABoundedPriceOrARefusal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 30 {
			p := extreme(t)
			result, err := Price(background, p)
			if input := new(*InputError); errors.As(err, input) && !strings.Contains(err.Error(), "NaN") {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			checkBounded(t, p, result)
		}
	})
}

// checkBounded checks a call or put against its no-arbitrage bounds.
func checkBounded(t *rapid.T, p Problem, result Result) {
	c, m := p.Contract, p.Market
	gets, gives := m.Spot*math.Exp(-m.Yield*c.Expiry), c.Strike*math.Exp(-m.Rate*c.Expiry)
	now := m.Spot
	if c.Type == Put {
		gets, gives, now = gives, gets, c.Strike
	}
	slack := 1e-8
	if result.Method == JarrowRudd || result.Method == KamradRitchken {
		slack = 0.05 // the most by which a lattice may miss the forward price
	}
	if !(result.Price >= max(gets-gives-slack*(gets+gives), 0) && result.Price <= max(gets, now)*(1+slack)) {
		t.Fatalf("%+v: price %v is outside its bounds", p, result.Price)
	}
}

func TestUndefinedNumbersAreRefused(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		p := paperPut(European)
		for field, x := range map[string]*float64{
			"spot": &p.Market.Spot, "strike": &p.Contract.Strike, "rate": &p.Market.Rate, "yield": &p.Market.Yield,
			"vol": &p.Model.Vol, "expiry": &p.Contract.Expiry, "stretch": &p.Settings.Stretch,
		} {
			good := *x
			*x = bad
			refusal(t, p, field)
			*x = good
		}
	}
}

func TestMemoryGrowsWithTheStepsNotTheirSquare(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	price(t, paperPut(American).withSteps(20_000))
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 20_000*32 {
		t.Fatalf("20,000 steps took %d bytes", bytes)
	}
}

func TestProgressCanStopTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	last := 0.0
	_, err := Price(WithProgress(ctx, func(done float64) {
		if last = done; done > 0.1 {
			cancel()
		}
	}), paperPut(American).withSteps(MaxSteps))
	if !errors.Is(err, context.Canceled) || last > 0.2 {
		t.Fatalf("stopped at %v with %v", last, err)
	}
}

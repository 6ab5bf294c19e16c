package engine

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func greeks(t tester, p Problem) [5]float64 {
	t.Helper()
	p.Settings.Greeks = true
	r := solve(t, p)
	var values [5]float64
	for i, greek := range []*float64{r.Delta, r.Gamma, r.Theta, r.Vega, r.Rho} {
		if greek == nil {
			t.Fatalf("%+v lacks %s: %v", p, greekNames[i], r.Notices)
		}
		values[i] = *greek
	}
	return values
}

var greekNames = [5]string{"delta", "gamma", "theta", "vega", "rho"}

func bumpSpot(p *Problem, by float64) { p.Market.Spot += by }

func bumpVol(p *Problem, by float64) { p.Model.Vol += by }

func bumpRate(p *Problem, by float64) { p.Market.Rate += by }

func bumpTime(p *Problem, by float64) {
	c, m := &p.Contract, &p.Market
	c.Expiry, c.ExerciseTimes, m.Dividends = c.Expiry-by, slices.Clone(c.ExerciseTimes), slices.Clone(m.Dividends)
	for i := range c.ExerciseTimes {
		c.ExerciseTimes[i] -= by
	}
	for i := range m.Dividends {
		m.Dividends[i].Time -= by
	}
}

// repriced finds the Greeks from reference prices alone.
func repriced(t tester, p Problem) [5]float64 {
	p = p.withMethod(Reference)
	at := func(change func(*Problem, float64), by float64) float64 {
		q := p
		change(&q, by)
		return price(t, q)
	}
	slope := func(change func(*Problem, float64), h float64) float64 {
		return (at(change, h) - at(change, -h)) / (2 * h)
	}
	return [5]float64{
		slope(bumpSpot, 0.3), (at(bumpSpot, 1) - 2*price(t, p) + at(bumpSpot, -1)),
		slope(bumpTime, 0.004), slope(bumpVol, 0.004), slope(bumpRate, 0.001),
	}
}

func checkGreeks(t *testing.T, name string, got, want [5]float64, share float64) {
	t.Helper()
	for i, floor := range [5]float64{0.1, 0.01, 2, 10, 10} {
		if !(math.Abs(got[i]-want[i]) <= share*max(math.Abs(want[i]), floor)) {
			t.Errorf("%s: %s is %.6g, want %.6g", name, greekNames[i], got[i], want[i])
		}
	}
}

func TestGreeksAgreeWithRepricing(t *testing.T) {
	call, bermudan, paying := paperPut(American), paperPut(Bermudan), paperPut(American)
	call.Contract.Type, call.Market.Yield = Call, 0.08
	bermudan.Contract.ExerciseTimes = []float64{0.1234, 0.3}
	paying.Contract.Type, paying.Contract.Strike, paying.Market.Dividends = Call, 100, []Dividend{{0.3141, 3}}
	escrowed := paying
	escrowed.Market.DividendModel = Escrowed
	european := escrowed
	european.Contract.Exercise = European
	for name, p := range map[string]Problem{
		"European": paperPut(European), "American put": paperPut(American), "American call": call,
		"Bermudan": bermudan, "spot drop": paying, "escrowed": escrowed, "European escrowed": european,
	} {
		want := repriced(t, p)
		checkGreeks(t, name+", reference", greeks(t, p.withMethod(Reference)), want, 0.003)
		for _, method := range lattices {
			checkGreeks(t, name+", refined "+string(method), greeks(t, refined(p.withMethod(method), 1000)), want, 0.005)
			checkGreeks(t, name+", "+string(method), greeks(t, p.withMethod(method).withSteps(2000)), want, 0.03)
		}
	}
}

func TestRefinedGreeksAreFreeOfLatticeNoise(t *testing.T) {
	for strike := 95.0; strike < 112; strike += 0.7 {
		p := paperPut(American)
		p.Contract.Strike = strike
		checkGreeks(t, "refined", greeks(t, refined(p, 500)), greeks(t, p.withMethod(Reference)), 0.003)
	}
}

// Hull's five-step American put: delta −0.41, gamma 0.03, theta −4.3.
func TestPlainGreeksAreTheTextbooks(t *testing.T) {
	got := greeks(t, vanilla(Put, American, 50, 50, 0.1, 0.4, 5.0/12).withMethod(CRR).withSteps(5))
	near(t, "delta", got[0], -0.41, 0.005)
	near(t, "gamma", got[1], 0.03, 0.005)
	near(t, "theta", got[2], -4.3, 0.05)
}

func TestMissingGreeksAreExplained(t *testing.T) {
	custom := paperPut(European).withMethod(Custom)
	custom.Settings.Up, custom.Settings.Down = 1.1, 0.9
	for want, p := range map[string]Problem{
		"No gamma or theta: one binomial step": paperPut(European).withMethod(CRR).withSteps(1),
		"No vega: method custom":               custom,
		"No theta or vega":                     vanilla(Put, European, 90, 100, 0.05, 0.2, 0),
		"No delta or gamma":                    vanilla(Put, European, 100, 100, 0.05, 0.2, 0),
	} {
		p.Settings.Greeks = true
		if notices := strings.Join(solve(t, p).Notices, " "); !strings.Contains(notices, want) {
			t.Errorf("%q lacks %q", notices, want)
		}
	}
}

func TestPlainGreeksWhereExerciseComesAtOnce(t *testing.T) {
	digital := vanilla(Put, American, 100, 100, 0.03, 0.15, 0.02)
	digital.Contract.Payoff = Digital
	checkGreeks(t, "digital", greeks(t, digital), [5]float64{}, 1e-9)
	for _, first := range []float64{0, 1.0 / 365} {
		p := vanilla(Put, Bermudan, 100, 140, 0.05, 0.25, 2)
		p.Contract.ExerciseTimes = []float64{first, 1}
		got, want := greeks(t, p.withMethod(CRR)), greeks(t, p.withMethod(Reference))
		got[4] = want[4] // rho is in proportion to the date, which moves to a step
		checkGreeks(t, "Bermudan", got, want, 0.01)
	}
}

func TestRhoStaysOnOneSideOfZero(t *testing.T) {
	p := vanilla(Call, American, 100, 95, 0, 0.15, 0.02)
	near(t, "rho", greeks(t, refined(p, 500))[4], greeks(t, p.withMethod(Reference))[4], 1e-3)
}

func TestEstimateCoversADateDaysAway(t *testing.T) {
	p := vanilla(Put, Bermudan, 100, 125, 0.05, 0.25, 2)
	p.Contract.ExerciseTimes = []float64{1.0 / 365, 1}
	result := solve(t, refined(p, 500))
	near(t, "the price", result.Price, price(t, refined(p, 30_000)), *result.ErrorEstimate)
}

func TestVegaHasOneNotice(t *testing.T) {
	p := vanilla(Put, American, 100, 90, -0.02, 0.25, 1)
	p.Contract.Payoff, p.Settings.Greeks = Digital, true
	for rate, want := range map[float64]string{-0.02: "No vega", 0.02: "Vega is the reference's"} {
		p.Market.Rate = rate
		notices := strings.Join(solve(t, p).Notices, " ")
		if !strings.Contains(notices, want) || strings.Count(strings.ToLower(notices), "vega") != 1 ||
			!strings.Contains(notices, "jumps at the strike") {
			t.Errorf("at %v: %s", rate, notices)
		}
	}
}

func TestPlainRhoDoesNotStraddleExerciseBeforeADividend(t *testing.T) {
	p := vanilla(Call, American, 100, 77, 0.025, 0.14, 0.5)
	p.Market.Dividends = []Dividend{{0.0055, 0.49}, {0.2555, 0.49}}
	near(t, "rho", greeks(t, p.withSteps(5000))[4], 3.787, 0.5)
}

func TestPlainGreeksOfJumpyPayoffsAndExtremesApproachTheReference(t *testing.T) {
	for name, c := range map[string]struct {
		Contract
		method Method
	}{
		"digital on drifting nodes": {Contract{Payoff: Digital, Cash: 100}, LeisenReimer},
		"floating, at its extreme":  {Contract{Payoff: LookbackFloating}, CRR},
		"fixed, at its extreme":     {Contract{Payoff: LookbackFixed}, Trinomial},
		"Russian":                   {Contract{Payoff: Russian, Extreme: 104, Decay: 0.05}, Trinomial},
	} {
		p := paperPut(European).withSteps(20_001)
		c.Type, c.Strike, c.Expiry = Put, 110, 0.5
		p.Contract = c.Contract
		checkGreeks(t, name, greeks(t, p.withMethod(c.method)), greeks(t, p.withMethod(Reference)), 0.05)
	}
}

package engine

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var levelLattices = []Method{Trinomial, Boyle, KamradRitchken, CRR}

func withPayoff(t *rapid.T, p Problem, payoffs ...Payoff) Problem {
	c := &p.Contract
	switch c.Payoff = rapid.SampledFrom(payoffs).Draw(t, "payoff"); c.Payoff {
	case Barrier:
		c.Knock = rapid.SampledFrom([]Knock{DownOut, DownIn, UpOut, UpIn}).Draw(t, "knock")
		c.Barrier, c.Rebate = 100*math.Exp(between(t, "distance", 0.0003, 0.4)),
			rapid.SampledFrom([]float64{0, 3}).Draw(t, "rebate")
		if c.Knock == DownOut || c.Knock == DownIn {
			c.Barrier = 1e4 / c.Barrier
		}
	case Asian:
		c.Fixings = rapid.IntRange(1, 4).Draw(t, "fixings")
	case Russian:
		c.Type, c.Decay = Put, between(t, "decay", 0, 0.2)
	}
	side := map[Payoff]float64{LookbackFixed: c.sign(), LookbackFloating: -c.sign(), Russian: 1}[c.Payoff]
	if side != 0 && rapid.Bool().Draw(t, "seasoned") {
		c.Extreme = 100 * math.Exp(side*between(t, "lead", 0, 0.3))
	}
	return p
}

var exotics = []Payoff{Digital, Barrier, LookbackFixed, LookbackFloating, Asian, Russian}

// everyPath values a contract on the tree that does not recombine.
func everyPath(p Problem, l *Lattice, prices []float64) float64 {
	c, step := p.Contract, len(prices)-1
	c.Extreme = cmp.Or(c.Extreme, p.Market.Spot)
	spot, early := prices[step], c.Exercise == American
	payoff := c.intrinsic(spot)
	highest, lowest := slices.Max(prices), slices.Min(prices)
	switch c.Payoff {
	case Digital:
		payoff = p.parts().Payoff.Claim.Pays(spot)
	case Barrier:
		down, in := c.Knock == DownOut || c.Knock == DownIn, c.Knock == DownIn || c.Knock == UpIn
		switch hit := down && lowest <= c.Barrier || !down && highest >= c.Barrier; {
		case hit && !in && early:
			return max(c.Rebate, payoff)
		case hit && !in:
			return c.Rebate
		case !hit && in:
			payoff, early = c.Rebate, false
		}
	case Asian:
		sum, period := 0.0, l.Steps/c.Fixings
		for k := period; k <= step; k += period {
			sum += prices[k]
		}
		payoff, early = max(c.sign()*(sum/float64(step/period)-c.Strike), 0), early && step > 0 && step%period == 0
	case LookbackFixed:
		payoff = max(map[Type]float64{Call: max(highest, c.Extreme) - c.Strike,
			Put: c.Strike - min(lowest, c.Extreme)}[c.Type], 0)
	case LookbackFloating:
		payoff = map[Type]float64{Call: spot - min(lowest, c.Extreme), Put: max(highest, c.Extreme) - spot}[c.Type]
	case Russian:
		payoff = math.Exp(-c.Decay*float64(step)*l.Dt) * max(highest, c.Extreme)
	}
	if step == l.Steps {
		return payoff
	}
	hold := 0.0
	for _, branch := range [][2]float64{{l.Up, l.ProbUp}, {l.Middle, l.ProbMiddle}, {l.Down, l.ProbDown}} {
		if branch[1] > 0 {
			hold += l.Discount * branch[1] * everyPath(p, l, append(prices, spot*branch[0]))
		}
	}
	if early {
		return max(hold, payoff)
	}
	return hold
}

func TestSmallLatticesEqualTheSumOverEveryPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, payoff := range exotics {
			p := withPayoff(t, ordinary(t, levelLattices), payoff).withSteps(rapid.IntRange(1, 7).Draw(t, "few steps"))
			p.Contract.Expiry, p.Contract.Exercise = min(p.Contract.Expiry, 0.4),
				rapid.SampledFrom([]Exercise{European, American}).Draw(t, "exercise")
			if payoff == Asian {
				p.Contract.Fixings = rapid.IntRange(1, p.Settings.Steps).Draw(t, "more fixings")
				p.Settings.Steps -= p.Settings.Steps % p.Contract.Fixings
			}
			result := solve(t, p)
			want := everyPath(p, result.Lattice, []float64{100})
			near(t, string(payoff), result.Price, want, 1e-9)
			root, err := Explain(background, p, 0, 0)
			if err != nil {
				t.Fatal(err)
			}
			near(t, "the table's root", root.Node.Value, want, 1e-9)
		}
	})
}

func TestPathNodesShowTheDirectPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := withPayoff(t, ordinary(t, []Method{Trinomial}), LookbackFixed, LookbackFloating, Russian).withSteps(60)
		p.Contract.Exercise = rapid.SampledFrom([]Exercise{European, American}).Draw(t, "exercise")
		l, level := solve(t, p).Lattice, rapid.IntRange(-55, 55).Draw(t, "level")
		working, err := Explain(background, p, 55, level)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range working.States {
			// Any path with this extreme will do.
			prices := append(slices.Repeat([]float64{100}, 54), s.Path, working.Node.Spot)
			near(t, "a state", s.Value, everyPath(p, l, prices), 1e-9*(100+s.Value))
		}
	})
}

func TestInPlusOutIsTheVanilla(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plain := ordinary(t, append([]Method{Reference}, lattices...))
		out := withPayoff(t, plain, Barrier)
		out.Contract.Rebate, out.Contract.Knock = 0, Knock(strings.Replace(string(out.Contract.Knock), "-in", "-out", 1))
		in := out
		in.Contract.Knock = Knock(strings.Replace(string(out.Contract.Knock), "-out", "-in", 1))
		near(t, "in + out", price(t, in)+price(t, out), price(t, plain), 1e-8)
	})
}

func TestLookbackIsWorthAtLeastTheVanilla(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := ordinary(t, append([]Method{Reference}, levelLattices...))
		lookback := withPayoff(t, p, LookbackFixed, LookbackFloating)
		if lookback.Contract.Payoff == LookbackFloating {
			p.Contract.Strike = 100
		}
		if got := price(t, lookback); got < price(t, p)-1e-9 {
			t.Fatalf("lookback %v, vanilla %v", got, price(t, p))
		}
	})
}

func TestAsianWithOneFixingIsTheVanilla(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := ordinary(t, []Method{Trinomial, CRR, Tian})
		asian := p
		asian.Contract.Payoff, asian.Contract.Fixings = Asian, 1
		near(t, "the Asian", price(t, asian), price(t, p), 1e-8)
	})
}

func TestRefinedExoticsMeetTheirFormulas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := withPayoff(t, ordinary(t, levelLattices), Digital, Barrier, LookbackFixed, LookbackFloating, Russian)
		if p.Contract.Payoff == Digital && p.Market.Rate >= 0 {
			p.Contract.Cash, p.Contract.Exercise = 100, rapid.SampledFrom([]Exercise{European, American}).Draw(t, "exercise")
		}
		if rapid.Bool().Draw(t, "no drift") {
			p.Market.Yield = p.Market.Rate
		}
		near(t, "the refined lattice", price(t, refined(p, 1000)), price(t, p.withMethod(Reference)), 0.005)
	})
}

func downAndIn() Problem {
	p := vanilla(Call, European, 100, 102, 0.05, 0.2, 1)
	p.Contract.Payoff, p.Contract.Knock, p.Contract.Barrier = Barrier, DownIn, 97
	return p
}

func TestBarrierSawtooth(t *testing.T) {
	near(t, "the reference", price(t, downAndIn().withMethod(Reference)), 5.9549, 5e-5)
	for steps, want := range map[int][2]float64{43: {5.9500, 96.996}, 44: {3.6133, 94.148}} {
		result := solve(t, downAndIn().withMethod(CRR).withSteps(steps))
		near(t, "the price", result.Price, want[0], 5e-5)
		near(t, "the barrier applied", result.Lattice.Barrier, want[1], 1e-3)
	}
	near(t, "the refined barrier", solve(t, refined(downAndIn(), 44)).Lattice.Barrier, 97, 1e-9)
}

func TestCrossedBarriers(t *testing.T) {
	p := downAndIn()
	p.Market.Spot, p.Contract.Rebate = 97, 2
	plain := p
	plain.Contract = Contract{Type: p.Contract.Type, Strike: p.Contract.Strike, Expiry: p.Contract.Expiry}
	near(t, "knocked in", price(t, p), price(t, plain), 0)
	p.Contract.Knock = DownOut
	if result := solve(t, p); result.Price != 2 || len(result.Notices) != 1 {
		t.Errorf("%+v", result)
	}
}

// With no interest the holder waits for the barrier, and takes its payoff there as a rebate.
func TestAmericanHolderExercisesAtTheBarrier(t *testing.T) {
	p := vanilla(Call, American, 100, 90, 0, 0.3, 1).withMethod(Reference)
	p.Contract.Payoff, p.Contract.Knock, p.Contract.Barrier = Barrier, UpOut, 120
	got := price(t, p)
	p.Contract.Exercise, p.Contract.Rebate = European, 30
	near(t, "the price", got, price(t, p), 1e-4)
}

func TestBermudanExoticsLieBetween(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := refined(withPayoff(t, ordinary(t, []Method{Trinomial}), Barrier, LookbackFixed, LookbackFloating, Russian), 200)
		european, bermudan := price(t, p), p
		p.Contract.Exercise, bermudan.Contract.Exercise = American, Bermudan
		bermudan.Contract.ExerciseTimes = []float64{between(t, "when", 0.1, 0.9) * p.Contract.Expiry}
		result := solve(t, bermudan)
		if slack := 0.002 + *result.ErrorEstimate; result.Price < european-slack || result.Price > price(t, p)+slack {
			t.Fatalf("European %v, Bermudan %v, American %v", european, result.Price, price(t, p))
		}
	})
}

func TestRefinedDigitalIgnoresWhereTheStrikeFalls(t *testing.T) {
	for strike := 100.0; strike < 103; strike += 0.13 {
		p := vanilla(Call, European, 100, strike, 0.05, 0.25, 0.5)
		p.Contract.Payoff = Digital
		for _, method := range lattices {
			near(t, string(method), price(t, refined(p.withMethod(method), 400)), price(t, p.withMethod(Reference)), 2e-5)
		}
	}
}

func TestDigitalHasTwoImpliedVolatilities(t *testing.T) {
	p := vanilla(Call, European, 100, 120, 0.05, 0.3, 1).withMethod(Reference)
	p.Contract.Payoff = Digital
	// d₂ is the same at σ and at 2·log(K/F)/σ.
	for _, vol := range []float64{0.3, 0.51} {
		p.Model.Vol = vol
		vols, err := ImpliedVol(background, p, price(t, p))
		if err != nil || len(vols) != 2 {
			t.Fatal(vols, err)
		}
		near(t, "the lower", vols[0], vol, 1e-7)
		near(t, "the higher", vols[1], 2*(math.Log(1.2)-0.05)/vol, 1e-7)
	}
	if _, err := ImpliedVol(background, p, 0.5); err == nil || !strings.Contains(err.Error(), "bound of 0.288") {
		t.Error(err)
	}
}

func TestLongRussiansApproachThePerpetual(t *testing.T) {
	p := vanilla("", "", 100, 0, 0.05, 0.3, 1).withMethod(Reference)
	p.Contract.Payoff, p.Contract.Decay, p.Contract.Extreme = Russian, 0.1, 105
	gap := math.Inf(1)
	for _, p.Contract.Expiry = range []float64{1, 3, 9, 27} {
		result := solve(t, p)
		if now := math.Abs(*result.Perpetual - result.Price); now < gap {
			gap = now
		} else {
			t.Fatalf("at %v years the gap grew from %v to %v", p.Contract.Expiry, gap, now)
		}
	}
	near(t, "the gap", gap, 0, 0.02)
	if p.Contract.Decay = 0; solve(t, p).Perpetual != nil {
		t.Error("with no decay or yield the perpetual value is infinite")
	}
}

// byConvolution prices an Asian call by another road. Scaled by the spot, what
// is left to average has a value that depends on the strike left alone.
func byConvolution(p Problem) float64 {
	const points, span = 3000, 9.0
	n := float64(p.Contract.Fixings)
	dt := p.Contract.Expiry / n
	spread, growth := p.Model.Vol*math.Sqrt(dt), math.Exp(p.Market.drift()*dt)
	one := vanilla(Call, European, 1, 1, 0, p.Model.Vol, dt).parts().Option()
	one.Spot = growth
	// left(k) is E[(the sum of the next fixings, over today's price, − k)⁺].
	left, mean := func(k float64) float64 { one.Strike = k; return one.Lognormal() }, growth
	for m := 2.0; m <= n; m++ {
		values, dk := make([]float64, points+2), span*m/points/2
		for i := range values {
			for z := -7.0; z <= 7; z += 0.1 {
				move := growth * math.Exp(spread*z-spread*spread/2)
				if k := float64(i)*dk/move - 1; k > 0 {
					values[i] += move * left(k) * math.Exp(-z*z/2) * 0.1 / math.Sqrt(2*math.Pi)
				} else {
					values[i] += move * (mean - k) * math.Exp(-z*z/2) * 0.1 / math.Sqrt(2*math.Pi)
				}
			}
		}
		mean, left = growth*(1+mean), func(k float64) float64 {
			i := min(max(int(k/dk+0.5), 1), points)
			x := min(k/dk-float64(i), 1)
			return values[i] + x*(values[i+1]-values[i-1])/2 + x*x*(values[i+1]-2*values[i]+values[i-1])/2
		}
	}
	return math.Exp(-p.Market.Rate*p.Contract.Expiry) * 100 * left(n*p.Contract.Strike/100) / n
}

func TestAsianAccuracy(t *testing.T) {
	random, worst := rand.New(rand.NewPCG(1993, 1)), 0.0
	for _, p := range seeded(12) {
		p.Contract = Contract{
			Type: Call, Strike: p.Contract.Strike, Expiry: p.Contract.Expiry, Payoff: Asian,
			Fixings: []int{2, 4, 12, 12, 40}[random.IntN(5)],
		}
		want := byConvolution(p)
		near(t, "the refined lattice", price(t, refined(p, 500)), want, 0.003)
		worst = max(worst, math.Abs(price(t, p.withMethod(Reference))-want))
	}
	t.Logf("the reference's worst error: %.1e", worst)
	near(t, "the worst error", worst, 0, 0.003)
}

func TestExoticGreeksAgreeWithRepricing(t *testing.T) {
	for name, c := range map[string]Contract{
		"digital": {Payoff: Digital, Cash: 50}, "one-touch": {Payoff: Digital, Cash: 50, Exercise: American},
		"knock-in": {Payoff: Barrier, Knock: DownIn, Barrier: 92, Rebate: 1}, "American knock-out": {
			Payoff: Barrier, Knock: UpOut, Barrier: 130, Exercise: American,
		},
		"fixed": {Payoff: LookbackFixed, Extreme: 105}, "floating": {
			Payoff: LookbackFloating, Extreme: 94, Exercise: American,
		},
		"Russian": {Payoff: Russian, Extreme: 104, Decay: 0.05},
	} {
		p := paperPut(European)
		c.Type, c.Strike, c.Expiry = Call, 110, 0.5
		p.Contract = c
		want := repriced(t, p)
		checkGreeks(t, name+", reference", greeks(t, p.withMethod(Reference)), want, 0.01)
		checkGreeks(t, name+", refined", greeks(t, refined(p, 1000)), want, 0.01)
	}
	asian := paperPut(European)
	asian.Contract.Payoff = Asian
	got, want := greeks(t, asian.withMethod(Reference)), repriced(t, asian)
	want[2] = got[2] // a shorter expiry respaces the fixings, which passing time does not
	checkGreeks(t, "Asian", got, want, 0.005)
}

func TestWorkPastTheLimitIsRefusedAtOnce(t *testing.T) {
	for _, payoff := range []Payoff{LookbackFixed, Asian} {
		p := paperPut(American).withSteps(MaxSteps)
		p.Contract.Payoff = payoff
		if message := refusal(t, p, "steps"); !strings.Contains(message, "limit of work") {
			t.Error(message)
		}
	}
}

func TestExtremeExoticsGiveASoundPriceOrARefusal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			p := withPayoff(t, extreme(t), exotics...)
			p.Settings.Steps, p.Settings.Refine, p.Settings.Greeks = min(p.Settings.Steps, 17),
				rapid.Bool().Draw(t, "refine"), true
			if p.Settings.Method == Reference {
				p.Contract.Exercise, p.Settings.Greeks = European, p.Contract.Payoff != Asian
			}
			result, err := Price(background, p)
			if _, shownErr := Explain(background, p, 1, 1); err == nil {
				err = shownErr
			}
			c, m := p.Contract, p.Market
			most := (1 + c.Rebate + c.Strike + c.Extreme +
				m.Spot*(3+p.Model.Vol*p.Model.Vol*c.Expiry)) * math.Exp(max(0, -m.Rate, -m.Yield)*c.Expiry) * 2
			if err != nil && !errors.As(err, new(*InputError)) || !(result.Price >= 0 && result.Price <= most) {
				t.Fatalf("%+v: %v, %v", p, result.Price, err)
			}
		}
	})
}

func TestCoarseRefinedRussianStaysNearItsReference(t *testing.T) {
	for expiry := 2.0; expiry < 11; expiry++ {
		p := vanilla("", "", 100, 0, 0.05, 0.25, expiry)
		p.Contract.Payoff, p.Contract.Decay = Russian, 0.1
		near(t, "the price", price(t, refined(p, 400)), price(t, p.withMethod(Reference)), 0.3)
	}
}

package engine

import (
	"context"
	"errors"
	"flag"
	"math"
	"os"
	"testing"

	"pgregory.net/rapid"

	"trellis/engine/internal/problem"
)

// TestMain seeds the properties. Pass -rapid.seed=0 to try fresh cases.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "2019", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var (
	background = context.Background()
	lattices   = []Method{Trinomial, Boyle, KamradRitchken, CRR, JarrowRudd, Tian, LeisenReimer}
	// martingales are the lattices whose mean price is exactly the forward.
	martingales = []Method{Trinomial, Boyle, CRR, Tian, LeisenReimer}
)

type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func vanilla(kind Type, exercise Exercise, spot, strike, rate, vol, expiry float64) Problem {
	return Problem{
		Contract: Contract{Type: kind, Exercise: exercise, Strike: strike, Expiry: expiry},
		Market:   Market{Spot: spot, Rate: rate},
		Model:    Model{Vol: vol},
	}
}

func paperPut(exercise Exercise) Problem {
	return vanilla(Put, exercise, 100, 110, 0.05, 0.25, 0.5).withSteps(26)
}

func (p Problem) withSteps(steps int) Problem {
	p.Settings.Steps = steps
	return p
}

func (p Problem) withMethod(method Method) Problem {
	p.Settings.Method = method
	return p
}

// parts returns a problem's parts, for a test that needs its defaults or its formula.
func (p Problem) parts() *problem.Problem {
	checked, _ := check(p)
	return checked
}

func (c Contract) sign() float64 {
	if c.Type == Call {
		return 1
	}
	return -1
}

func (c Contract) intrinsic(spot float64) float64 { return max(c.sign()*(spot-c.Strike), 0) }

func (m Market) drift() float64 { return m.Rate - m.Yield }

func solve(t tester, p Problem) Result {
	t.Helper()
	result, err := Price(background, p)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return result
}

func price(t tester, p Problem) float64 {
	t.Helper()
	return solve(t, p).Price
}

func near(t tester, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

func refusal(t tester, p Problem, field string) string {
	t.Helper()
	_, err := Price(background, p)
	var input *InputError
	if !errors.As(err, &input) || input.Field != field {
		t.Fatalf("%+v: got %v, want a refusal of %s", p, err, field)
	}
	return input.Message
}

func between(t *rapid.T, name string, lo, hi float64) float64 {
	return lo + (hi-lo)*float64(rapid.IntRange(0, 1000).Draw(t, name))/1000
}

// ordinary draws a European problem that every one of the methods can price.
func ordinary(t *rapid.T, methods []Method) Problem {
	p := vanilla(rapid.SampledFrom([]Type{Call, Put}).Draw(t, "type"), European, 100,
		between(t, "strike", 60, 150), between(t, "rate", -0.03, 0.1),
		between(t, "vol", 0.12, 0.7), between(t, "expiry", 0.05, 2))
	p.Market.Yield = between(t, "yield", -0.02, 0.08)
	p.Settings = Settings{
		Method: rapid.SampledFrom(methods).Draw(t, "method"), Steps: rapid.IntRange(8, 200).Draw(t, "steps"),
	}
	return p
}

package layout

import (
	"errors"
	"maps"
	"math"
	"strings"
	"testing"

	"trellis/engine/internal/enginetest"
	"trellis/engine/internal/fault"
	"trellis/engine/internal/market"
	"trellis/engine/internal/numeric"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/problem/problemtest"
)

type inputs = problem.Inputs

func build(t *testing.T, change func(*inputs)) *Layout {
	t.Helper()
	l, err := Build(problemtest.Put(t, change))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestStepsAreRaisedToWhatThePartsAsk(t *testing.T) {
	for want, change := range map[int]func(*inputs){
		26: func(*inputs) {},
		27: func(in *inputs) { in.Method = "leisen-reimer" },
		36: func(in *inputs) { in.Terms.Kind = "asian" },
	} {
		if l := build(t, change); l.Tree.Steps != want || (l.Notices() != nil) != (want != 26) {
			t.Errorf("%d steps with notices %q, want %d", l.Tree.Steps, l.Notices(), want)
		}
	}
}

func TestAnImpossibleProbabilityHinders(t *testing.T) {
	_, err := Build(problemtest.Put(t, func(in *inputs) { in.Method, in.Steps, in.Vol = "crr", 1, 0.01 }))
	if h, ok := errors.AsType[*fault.Hindrance](err); !ok || !strings.Contains(h.Fault, "the up probability is 2.29") {
		t.Errorf("got %v", err)
	}
}

func TestAPlainBermudanExercisesAtTheNearestStep(t *testing.T) {
	l := build(t, func(in *inputs) { in.Style, in.Times, in.Steps = "bermudan", []float64{0.21}, 5 })
	if claim := l.Claim(false); !l.MovesDates() || !claim.Exercisable(2) || claim.Exercisable(1) || claim.Exercisable(0) {
		t.Errorf("it may be exercised at %v", claim.Bermudan)
	}
}

func TestTheHedgePaysBothValues(t *testing.T) {
	l := build(t, func(in *inputs) { in.Method, in.Steps, in.Yield = "crr", 1, 0.04 })
	h := l.Hedge(0, 100, numeric.Point{X: 120}, numeric.Point{X: 80, Y: 30})
	for price, want := range map[float64]float64{120: 0, 80: 30} {
		enginetest.Near(t, "the holding", h.Shares*math.Exp(0.02)*price+h.Bond*math.Exp(0.025), want, 1e-12)
	}
}

func TestADividendOnAStepBelongsToTheStepThatItBegins(t *testing.T) {
	l := build(t, func(in *inputs) {
		in.Steps = 5
		in.Dividends = []market.Dividend{{Time: 0.3, Amount: 1}, {Time: 0.35, Amount: 2}, {Time: 0.5, Amount: 4}}
	})
	if got := l.DividendsByStep(); !maps.Equal(got, map[int]float64{3: 3, 4: 4}) {
		t.Errorf("got %v", got)
	}
}

func TestTheReferenceShowsThePlainTrinomial(t *testing.T) {
	p, err := Showable(problemtest.Put(t, func(in *inputs) { in.Method, in.Refine = problem.Reference, true }))
	if err != nil || p.Method != "trinomial" || p.Refine {
		t.Errorf("%+v, %v", p, err)
	}
	_, err = Showable(problemtest.Put(t, func(in *inputs) { in.Vol = 0 }))
	enginetest.Refused(t, err, "vol", "one path")
}

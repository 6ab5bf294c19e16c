package greeks

import (
	"math"
	"testing"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/enginetest"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/problem/problemtest"
	"trellis/engine/internal/work"
)

func TestAGreekThatWillNotSettleIsLeftOut(t *testing.T) {
	got, _ := Settle(enginetest.Meter, analytic.Greeks{}, 5, func(_ work.Meter, level int) (Estimate, error) {
		return Estimate{Greeks: analytic.Greeks{Delta: 0.5, Gamma: float64(level % 2)}}, nil
	})
	if got.Delta != 0.5 || !math.IsNaN(got.Gamma) {
		t.Errorf("%+v", got)
	}
}

func TestBumpingBlackScholesGivesItsGreeks(t *testing.T) {
	p := problemtest.Put(t, func(*problem.Inputs) {})
	b := Bumper{Problem: p, Price: p.Option().BlackScholes(), Meter: enginetest.Meter}
	b.Reprice = func(_ work.Meter, p *problem.Problem) (float64, error) { return p.Option().BlackScholes(), nil }
	got, _ := b.Settled()
	want := p.Option().Greeks()
	for i, name := range analytic.GreekNames {
		enginetest.Near(t, name, *got.Each()[i], *want.Each()[i], 1e-5*math.Abs(*want.Each()[i]))
	}
}

func TestABumpNeverCrossesABarrier(t *testing.T) {
	p := problemtest.Put(t, func(in *problem.Inputs) {
		in.Terms.Kind, in.Terms.Knock, in.Terms.Barrier = "barrier", "down-out", 99.999
	})
	b := Bumper{Problem: p, Price: 100, Meter: enginetest.Meter}
	b.Reprice = func(_ work.Meter, p *problem.Problem) (float64, error) {
		if p.IsSettled() {
			return 0, nil
		}
		return p.Spot, nil
	}
	got, _ := b.Settled()
	enginetest.Near(t, "delta", got.Delta, 1, 1e-9)
}

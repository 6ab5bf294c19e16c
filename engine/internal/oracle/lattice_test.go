package oracle

import (
	"math"
	"testing"

	"trellis/engine"
)

func latticeDraws(c combination) int {
	datesBetweenSteps := c.dividends == engine.SpotDrop || c.dividends != "" && c.exercise == engine.Bermudan
	switch {
	case c.model == engine.Merton || datesBetweenSteps:
		return 0 // these interpolate between nodes, and so are held to finite differences
	case c.payoff == engine.Vanilla && c.model == engine.Lognormal && c.dividends == "":
		return 300 // where the most nodes are skipped
	}
	return 10
}

// drawLattice gives a problem a lattice as large as the oracle can take quickly.
func drawLattice(d dice, p *engine.Problem) {
	s := &p.Settings
	s.Method, s.Stretch = engine.Reference, pick(d, math.Sqrt2, 1, 2.5)
	for s.Method == engine.Reference || s.Method == engine.BlackScholes || s.Method == engine.Additive {
		s.Method = pick(d, methods...) // the additive tree is held to every path
	}
	if p.Model.Kind != engine.Lognormal {
		s.Method = engine.Trinomial
	}
	switch c := p.Contract; {
	case c.Payoff == engine.Asian:
		p.Contract.Fixings = 1 + d.IntN(4)
		s.Steps = p.Contract.Fixings * (1 + d.IntN(3))
	case c.Extreme > 0:
		s.Steps = 1 + d.IntN(80)
	default:
		s.Steps = pick(d, 1+d.IntN(20), 60+d.IntN(140))
	}
	if s.Method == engine.LeisenReimer {
		s.Steps |= 1
	}
	if s.Method == engine.Custom {
		move := p.Model.Vol * math.Sqrt(p.Contract.Expiry/float64(s.Steps))
		s.Up, s.Down = math.Exp(move*d.uniform(0.5, 2)), math.Exp(-move*d.uniform(0.5, 2))
	}
}

func TestPlainLatticesSkipNothingThatCounts(t *testing.T) {
	forEachDraw(t, latticeDraws, func(t *testing.T, c combination, d dice) {
		var p engine.Problem
		var got engine.Result
		for priced := false; !priced || isLopsided(*got.Lattice); got, priced = price(t, p) {
			p = c.draw(d)
			drawLattice(d, &p)
		}
		if want := priceOnWholeLattice(p); !(math.Abs(got.Price-want) <= 1e-9*(100+math.Abs(want))) {
			t.Errorf("%+v\nthe price is %.12g, and on the whole lattice %.12g", p, got.Price, want)
		}
		checkGreeksLeavePrice(t, p, got.Price)
	})
}

// isLopsided reports whether a probability is so near 0 that the textbook formulas lose their digits.
func isLopsided(l engine.Lattice) bool { return min(l.ProbUp, l.ProbDown) < 1e-4 }

func checkGreeksLeavePrice(t *testing.T, p engine.Problem, without float64) {
	t.Helper()
	p.Settings.Greeks = true
	if with, _ := price(t, p); with.Price != without {
		t.Errorf("%+v\nthe price is %v with Greeks, and %v without", p, with.Price, without)
	}
}

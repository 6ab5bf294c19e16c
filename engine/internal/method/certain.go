package method

import (
	"cmp"
	"math"

	"trellis/engine/internal/greeks"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/work"
)

// Deterministic names the method where nothing is in doubt.
const Deterministic = "deterministic"

// settled is for cash that is paid now.
type settled struct{ *problem.Problem }

func (m settled) price(work.Meter) (Result, error) {
	return Result{Price: m.Payoff.Reached.Cash, Method: Deterministic, Doubt: new(0.0)}, nil
}

func (settled) slopes(work.Meter, float64) (Slopes, error) { return Slopes{}, nil }

// certain is the best discounted payoff along the asset's one path.
type certain struct{ *problem.Problem }

func (m certain) price(work.Meter) (Result, error) {
	notice := "With no volatility the asset has one path, so no lattice is needed."
	if m.Expiry == 0 {
		notice = "The option expires now, so it is worth its payoff."
	}
	return Result{
		Price: m.Payoff.Certain(), Method: Deterministic, Doubt: new(roundingError(m.Problem)),
		Notices: []string{cmp.Or(m.Payoff.Words.Certain, notice)},
	}, nil
}

// slopes has no vega, and nothing at all on a corner of the price.
func (m certain) slopes(meter work.Meter, price float64) (Slopes, error) {
	g, err := bumper(meter, m.Problem, price).Settled()
	if math.IsNaN(g.Gamma) {
		g = greeks.None
	} else if greeks.IsNoise(g.Gamma, greeks.Floors(m.Problem, price)) {
		g.Gamma = 0
	}
	if g.Vega = math.NaN(); m.Expiry == 0 {
		g.Rho = 0
	}
	return Slopes{Greeks: g, why: "with no time or no volatility left, the price has no such slope"}, err
}

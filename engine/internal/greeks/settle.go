// Package greeks finds a price's slopes on top of any method, and tells when they can be trusted.
//
// Inside the engine, a Greek that cannot be had is NaN.
package greeks

import (
	"math"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/work"
)

// None has no Greek at all.
var None = analytic.Greeks{Delta: math.NaN(), Gamma: math.NaN(), Theta: math.NaN(), Vega: math.NaN(), Rho: math.NaN()}

// A reference Greek is promised to within 2%, or its floor. It is kept only
// when two estimates, the second much the finer, agree to a quarter of that.
const promised, margin = 0.02, 4

// Floors are the errors allowed in a problem's Greeks near zero.
func Floors(p *problem.Problem, price float64) analytic.Greeks {
	size := max(p.Spot, math.Abs(price))
	if p.Payoff.Size > 0 {
		size = p.Payoff.Size
	}
	return analytic.Greeks{
		Delta: 1e-3 * size / p.Spot, Gamma: 1e-2 * size / (p.Spot * p.Spot),
		Theta: 1e-4 * size, Vega: 1e-4 * size, Rho: 1e-4 * size,
	}
}

// IsNoise reports whether a gamma is too small to tell from zero.
func IsNoise(gamma float64, floors analytic.Greeks) bool {
	return margin*math.Abs(gamma) < floors.Gamma
}

// An Estimate is the Greeks at one fineness.
type Estimate struct {
	analytic.Greeks
	// Blur is the share by which each may be out, however well two estimates agree.
	Blur analytic.Greeks
}

// Settle takes ever finer estimates until each Greek agrees with the one
// before. Those that never do are left out.
func Settle(
	meter work.Meter, floors analytic.Greeks, levels int, at func(meter work.Meter, level int) (Estimate, error),
) (analytic.Greeks, error) {
	settled, coarse := None, None
	for level, missing := 0, true; level < levels && missing; level++ {
		fine, err := at(meter.Share(level, 0.5), level)
		if err != nil {
			return None, err
		}
		missing = false
		for i, greek := range settled.Each() {
			now, before, blur := *fine.Each()[i], *coarse.Each()[i], *fine.Blur.Each()[i]
			doubt := max(margin*math.Abs(now-before), blur*math.Abs(now))
			if *greek = now; !(doubt <= max(promised*math.Abs(now), *floors.Each()[i])) {
				*greek, missing = math.NaN(), true
			}
		}
		coarse = fine.Greeks
	}
	return settled, nil
}

package engine

import (
	"math"
	"strings"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/work"
)

// greekParts is how many prices the Greeks usually take, the first included.
const greekParts = 6

// Inside the engine, a Greek that cannot be had is NaN.
var noGreeks = analytic.Greeks{Delta: math.NaN(), Gamma: math.NaN(), Theta: math.NaN(), Vega: math.NaN(), Rho: math.NaN()}

// addGreeks works them out apart from the price, which therefore never depends on them.
func (p Problem) addGreeks(meter work.Meter, result *Result) error {
	if p.crossed() && p.Contract.barrier().In {
		p = p.knockedIn()
	}
	var greeks analytic.Greeks
	var why string
	var err error
	switch {
	case p.settledNow():
	case p.isCertain():
		greeks, err = p.certainGreeks(meter, result.Price)
		why = "with no time or no volatility left, the price has no such slope"
	case p.Settings.Refine || p.Settings.Method.isReference():
		greeks, err = p.referenceGreeks(meter, result.Price)
		why = "the price bends too sharply here for finer calculations to agree within 2%"
	default:
		greeks, why, err = p.latticeGreeks(meter, result)
	}
	if greeks.Gamma < 0 && greeks.Gamma > -p.floors(result.Price).Gamma/4 && p.Contract.isConvex() {
		greeks.Gamma = 0
	}
	result.Delta, result.Gamma, result.Theta = figure(greeks.Delta), figure(greeks.Gamma), figure(greeks.Theta)
	result.Vega, result.Rho = figure(greeks.Vega), figure(greeks.Rho)
	var missing []string
	for i, greek := range greeks.Each() {
		if figure(*greek) == nil {
			missing = append(missing, analytic.GreekNames[i])
		}
	}
	if missing != nil {
		result.Notices = append(result.Notices, "No "+strings.Join(missing, " or ")+": "+why+".")
	}
	return err
}

// latticeBump is wide enough to step over a lattice's own noise.
const latticeBump = 0.01

// latticeGreeks are a plain lattice's own, with the reason for any that it lacks.
func (p Problem) latticeGreeks(meter work.Meter, result *Result) (greeks analytic.Greeks, why string, err error) {
	if greeks, err = p.readSlopes(meter.Part(0, greekParts-1)); err != nil {
		return greeks, "", err
	}
	b := bumper{problem: p, price: result.Price, meter: meter.Between(1.0/(greekParts-1), 1)}
	method, reasons := p.Settings.Method, []string{}
	switch {
	case math.IsNaN(greeks.Gamma) && result.Lattice.Steps == 1:
		reasons = append(reasons, "one binomial step has only two nodes, so use two steps or more")
	case math.IsNaN(greeks.Theta) && method != Custom:
		greeks.Theta = b.theta(latticeBump)
	}
	switch {
	case method == Custom:
		greeks.Rho, reasons = b.rho(latticeBump), append(reasons, "method custom has no volatility")
	case p.Contract.Payoff == Digital || p.Contract.Payoff == Barrier:
		// This price jumps as the nodes pass the strike or barrier, so its own slope means nothing.
		var reference analytic.Greeks
		reference, err = p.referenceGreeks(b.meter, result.Price)
		greeks.Vega, greeks.Rho = reference.Vega, reference.Rho
		borrowed := "Vega and rho are the reference's, since this lattice's price jumps as its nodes move."
		if method.isLevel() || method.isSum() {
			greeks.Rho = b.rho(latticeBump)
			borrowed = "Vega is the reference's, since this lattice's price jumps as the volatility moves its nodes."
		}
		if math.IsNaN(greeks.Vega + greeks.Rho) {
			reasons = append(reasons, "this lattice's price jumps as its nodes move, and there is no reference to take the slope from")
		} else {
			result.Notices = append(result.Notices, borrowed)
		}
	default:
		greeks.Vega, greeks.Rho = b.vega(latticeBump), b.rho(latticeBump)
	}
	if len(reasons) == 0 {
		reasons = append(reasons, "the neighbouring inputs cannot be priced with these settings")
	}
	if err == nil {
		err = b.err
	}
	return greeks, strings.Join(reasons, "; and "), err
}

// certainGreeks has no vega, and nothing at all on a corner of the price.
func (p Problem) certainGreeks(meter work.Meter, price float64) (analytic.Greeks, error) {
	greeks, err := p.repricedGreeks(meter, price)
	if math.IsNaN(greeks.Gamma) {
		greeks = noGreeks
	} else if math.Abs(greeks.Gamma) < p.floors(price).Gamma/4 {
		greeks.Gamma = 0
	}
	if greeks.Vega = math.NaN(); p.Contract.Expiry == 0 {
		greeks.Rho = 0
	}
	return greeks, err
}

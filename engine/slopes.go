package engine

import (
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/numeric"
	"trellis/engine/internal/work"
)

// readSlopes rolls a tree back, and reads the price, delta, gamma and theta off its nodes.
func (p Problem) readSlopes(meter work.Meter, t *lattice.Tree, claim *lattice.Claim, result *Result) error {
	three := 2 / t.Width() // the first step with three nodes
	if p.Settings.Refine || t.Eventful(three) || t.Model != nil || claim.Bermudan[0] || claim.Bermudan[1] || claim.Bermudan[three] {
		return p.readSlopesToday(meter, t, claim, result)
	}
	// As in Hull: delta from the first step's nodes, and gamma and theta from
	// the first step that has three.
	var later *float64
	region := lattice.Region{Last: min(three, t.Steps), Low: -three, High: three}
	return lattice.Roll(meter, t, claim, region, func(row lattice.Row) {
		if row.Step() == three {
			value, _, gamma := numeric.Polynomial(p.Market.Spot, point(row, 0), point(row, 1), point(row, 2))
			later, result.Gamma = &value, figure(gamma)
		}
		switch row.Step() {
		case 1:
			low, high := point(row, 0), point(row, t.Width())
			result.Delta = figure((high.Y - low.Y) / (high.X - low.X))
		case 0:
			result.Price = row.Value(0)
			if row.Exercised(0) {
				p.setSlopes(result, 0, 0, true)
			} else if later != nil {
				result.Theta = figure((*later - result.Price) / (float64(three) * t.Dt))
			}
		}
	})
}

func point(row lattice.Row, index int) numeric.Point {
	return numeric.Point{X: row.Price(index), Y: row.Value(index)}
}

// readSlopesToday adds a node on each side of the root, so that the slopes are
// today's and not a step later's.
func (p Problem) readSlopesToday(meter work.Meter, t *lattice.Tree, claim *lattice.Claim, result *Result) error {
	return lattice.Roll(meter, t, claim, lattice.Region{Low: -2, High: 2}, func(row lattice.Row) {
		p.interpolate(result, []numeric.Point{point(row, -1), point(row, 0), point(row, 1)}, row.Exercised(0))
		result.Price = row.Value(0)
	})
}

// interpolate reads the price, and its slopes if they are wanted, off today's nodes.
func (p Problem) interpolate(result *Result, nodes []numeric.Point, exercised bool) {
	price, delta, gamma := numeric.Polynomial(p.Market.Spot, nodes...)
	for _, node := range nodes {
		if node.X == p.Market.Spot {
			price = node.Y // to the last digit
		}
	}
	if result.Price = max(price, 0); p.Settings.Greeks {
		p.setSlopes(result, delta, gamma, exercised)
	}
}

// setSlopes sets delta and gamma, and from them theta by the Black-Scholes equation.
func (p Problem) setSlopes(result *Result, delta, gamma float64, exercised bool) {
	if exercised {
		slope := p.Contract.sign()
		if payoff := p.Contract.Payoff; payoff == Digital || payoff == LookbackFixed || payoff == Russian {
			slope = 0
		}
		result.Delta, result.Gamma, result.Theta = figure(slope), figure(0), figure(0)
		return
	}
	m, moving := p.Market, p.Market.Spot
	if m.DividendModel == Escrowed {
		moving = p.option().Spot
	}
	result.Delta, result.Gamma = figure(delta), figure(gamma)
	if p.Settings.Method != Custom && p.Model.Kind == Lognormal {
		spread := p.Model.Vol * moving
		result.Theta = figure((m.Rate+p.Contract.Decay)*result.Price - m.drift()*m.Spot*delta - spread*spread*gamma/2)
	}
}

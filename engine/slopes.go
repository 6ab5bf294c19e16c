package engine

import (
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/numeric"
	"trellis/engine/internal/work"
)

// readSlopes rolls a tree back, and reads the price, delta, gamma and theta off its nodes.
func (p Problem) readSlopes(meter work.Meter, t *lattice.Tree, claim *lattice.Claim, result *Result) error {
	three := 2 / t.Width() // the first step with three nodes
	if p.Settings.Refine || t.Eventful(three) || t.Model != nil {
		return p.readSlopesToday(meter, t, claim, result)
	}
	// As in Hull: delta from the first step's nodes, and gamma and theta from
	// the first step that has three.
	var later *float64
	region := lattice.Region{Last: min(three, t.Steps), Low: -three, High: three}
	return lattice.Roll(meter, t, claim, region, func(row lattice.Row) {
		if row.Step() == three {
			value, _, gamma := numeric.Parabola(point(row, 0), point(row, 1), point(row, 2), p.Market.Spot)
			later, result.Gamma = &value, figure(gamma)
		}
		switch row.Step() {
		case 1:
			low, high := point(row, 0), point(row, t.Width())
			result.Delta = figure((high.Y - low.Y) / (high.X - low.X))
		case 0:
			result.Price = row.Value(0)
			if later != nil {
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
		_, delta, gamma := numeric.Parabola(point(row, -1), point(row, 0), point(row, 1), p.Market.Spot)
		result.Price = row.Value(0)
		p.setSlopes(result, delta, gamma, row.Exercised(0))
	})
}

// setSlopes sets delta and gamma, and from them theta by the Black-Scholes equation.
func (p Problem) setSlopes(result *Result, delta, gamma float64, exercised bool) {
	if exercised {
		result.Delta, result.Gamma, result.Theta = figure(p.Contract.sign()), figure(0), figure(0)
		return
	}
	m, moving := p.Market, p.Market.Spot
	if m.DividendModel == Escrowed {
		moving = p.option().Spot
	}
	result.Delta, result.Gamma = figure(delta), figure(gamma)
	if p.Settings.Method != Custom && p.Model.Kind == Lognormal {
		spread := p.Model.Vol * moving
		result.Theta = figure(m.Rate*result.Price - m.drift()*m.Spot*delta - spread*spread*gamma/2)
	}
}

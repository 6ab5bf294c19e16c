package engine

import (
	"math"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/numeric"
	"trellis/engine/internal/path"
	"trellis/engine/internal/work"
)

// A reading is what today's nodes say at the spot.
type reading struct {
	price, delta, gamma float64
	exercised           bool
}

// readSlopes rolls a tree back, and reads delta, gamma and theta off its nodes.
func (p Problem) readSlopes(meter work.Meter) (analytic.Greeks, error) {
	t, err := p.tree()
	if err != nil {
		return noGreeks, err
	}
	var today reading
	three := 2 / t.Width() // the first step with three nodes
	switch claim := p.claim(t); {
	case p.Contract.watchesExtreme() && !p.Settings.Refine:
		return p.readExtremeSlopes(meter, t)
	case p.Contract.dependsOnPath():
		today, err = p.readPath(meter, t, p.Settings.Steps >= pasteSteps)
	case t.Eventful(three) || t.Model != nil || claim.Bermudan[0] || claim.Bermudan[1] || claim.Bermudan[three]:
		// A node on each side of the root gives today's slopes, and not those after the date.
		err = lattice.Roll(meter, t, claim, lattice.Region{Low: -2, High: 2}, func(row lattice.Row) {
			today = p.interpolate([]numeric.Point{point(row, -1), point(row, 0), point(row, 1)}, row.Exercised(0))
		})
	default:
		return p.readTextbookSlopes(meter, t, claim)
	}
	return p.slopesOf(today), err
}

// readTextbookSlopes is as in Hull: delta from the first step's nodes, and
// gamma and theta from the first step that has three.
func (p Problem) readTextbookSlopes(meter work.Meter, t *lattice.Tree, claim *lattice.Claim) (analytic.Greeks, error) {
	greeks, later, three := noGreeks, math.NaN(), 2/t.Width()
	region := lattice.Region{Last: min(three, t.Steps), Low: -three, High: three}
	err := lattice.Roll(meter, t, claim, region, func(row lattice.Row) {
		if row.Step() == three {
			second := p.interpolate([]numeric.Point{point(row, 0), point(row, 1), point(row, 2)}, false)
			later, greeks.Gamma = second.price, second.gamma
		}
		switch {
		case row.Step() == 1:
			greeks.Delta = slope(point(row, 0), point(row, t.Width()))
		case row.Step() == 0 && row.Exercised(0):
			greeks = p.slopesOf(reading{exercised: true})
		case row.Step() == 0:
			greeks.Theta = (later - row.Value(0)) / (float64(three) * t.Dt)
		}
	})
	return greeks, err
}

// readExtremeSlopes is as in Shreve: delta is the hedge, from the first step's
// nodes with the extreme that each brings. Gamma and theta hold the extreme
// fixed, and so come from the nodes that do not pass it.
func (p Problem) readExtremeSlopes(meter work.Meter, t *lattice.Tree) (analytic.Greeks, error) {
	claim, three := p.pathClaim(t, false), 2/t.Width()
	greeks, later := noGreeks, math.NaN()
	region := lattice.Region{Last: min(three, t.Steps), Low: -2 * three, High: 2 * three}
	err := path.Roll(meter, t, claim, region, func(step int) {
		at := func(level int) numeric.Point { return path.Point(t, claim, step, level) }
		if step == three {
			// Theta shortens the expiry, and leaves today's payoff undecayed.
			later = at(0).Y * math.Exp(p.Contract.Decay*float64(step)*t.Dt)
		}
		if step == 1 {
			greeks.Delta = slope(at(-1), at(1))
		} else if step == 0 {
			greeks.Gamma = p.interpolate(claim.Curve(), false).gamma
			greeks.Theta = (later - at(0).Y) / (float64(three) * t.Dt)
			if path.IsExercised(claim, 0) {
				greeks = p.slopesOf(reading{exercised: true})
			}
		}
	})
	return greeks, err
}

func point(row lattice.Row, index int) numeric.Point {
	return numeric.Point{X: row.Price(index), Y: row.Value(index)}
}

func slope(a, b numeric.Point) float64 { return (b.Y - a.Y) / (b.X - a.X) }

// rounding is the error, relative to the prices, that a rollback may leave in a value.
const rounding = 2e-14

// interpolate reads the price and its slopes off a step's nodes.
func (p Problem) interpolate(nodes []numeric.Point, exercised bool) reading {
	price, delta, gamma := numeric.Polynomial(p.Market.Spot, nodes...)
	for _, node := range nodes {
		if node.X == p.Market.Spot {
			price = node.Y // to the last digit
		}
	}
	size := math.Abs(price) + math.Abs(delta)*p.Market.Spot
	if gap := nodes[1].X - nodes[0].X; math.Abs(gamma)*gap*gap < rounding*size {
		gamma = 0
	}
	return reading{max(price, 0), delta, gamma, exercised}
}

// slopesOf completes a reading with theta, by the Black-Scholes equation.
func (p Problem) slopesOf(today reading) analytic.Greeks {
	greeks := noGreeks
	if today.exercised {
		greeks.Delta, greeks.Gamma, greeks.Theta = p.Contract.sign(), 0, 0
		if payoff := p.Contract.Payoff; payoff == Digital || payoff == LookbackFixed || payoff == Russian {
			greeks.Delta = 0
		}
		return greeks
	}
	m, moving := p.Market, p.Market.Spot
	if m.DividendModel == Escrowed {
		moving = p.option().Spot
	}
	greeks.Delta, greeks.Gamma = today.delta, today.gamma
	if p.Settings.Method != Custom && p.Model.Kind == Lognormal {
		spread := p.Model.Vol * moving
		greeks.Theta = (m.Rate+p.Contract.Decay)*today.price - m.drift()*m.Spot*today.delta - spread*spread*today.gamma/2
	}
	return greeks
}

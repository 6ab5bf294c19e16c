package method

import (
	"cmp"
	"math"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/greeks"
	"trellis/engine/internal/layout"
	"trellis/engine/internal/numeric"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/split"
	"trellis/engine/internal/work"
)

// pathwise is the textbook's tree, where that has to be worked path by path.
type pathwise struct{ *problem.Problem }

func (m pathwise) price(meter work.Meter) (Result, error) {
	l, err := layout.Build(m.Problem)
	if err != nil {
		return Result{}, err
	}
	result := Result{Method: m.Method, Layout: l, Notices: l.Notices()}
	return result, l.RollSplit(meter, func(n *split.Node) { result.Price = n.Value })
}

func (m pathwise) slopes(meter work.Meter, price float64) (Slopes, error) {
	const parts = 5
	l, err := layout.Build(m.Problem)
	if err != nil {
		return Slopes{}, err
	}
	b := bumper(meter.Between(1.0/parts, 1), m.Problem, price)
	s := Slopes{why: "this tree is worked path by path, and gives only the slopes that its own first steps show"}
	if !m.HasVol() {
		s.why += "; and method " + m.Method + " has no volatility"
	}
	if s.Greeks, err = readSplit(meter.Part(0, parts), l); paysEarly(l) && !l.Scheme.Adds && err == nil {
		s.Greeks = besideRoot(b, l)
	}
	if s.Rho = b.Rho(latticeBump); m.HasVol() && !m.Payoff.Lattice.Jumpy {
		s.Vega = b.Vega(latticeBump)
	}
	return s, cmp.Or(err, b.Err)
}

// paysEarly reports whether a dividend falls in the steps that a textbook reads its Greeks from.
func paysEarly(l *layout.Layout) bool {
	soon := float64(threeNodes(l.Tree)) * l.Tree.Dt
	return l.Paid(soon) != nil || l.SharesPaid(soon) != nil
}

// readSplit is as in a textbook: delta is the slope over the first step, and gamma its change by the second.
func readSplit(meter work.Meter, l *layout.Layout) (analytic.Greeks, error) {
	g, top := greeks.None, l.Tree.Width()
	var later []numeric.Point // after each of the first step's nodes, highest first, its own two
	err := l.RollSplit(meter, func(n *split.Node) {
		switch {
		case n.Step == 1 && top == 1 && len(n.Next) > 0:
			later = append(later, n.Next[1].Point(), n.Next[0].Point())
		case n.Step > 0:
		case n.Exercised:
			g = withTheta(l.Problem, reading{exercised: true})
		default:
			if g.Delta = slope(n.Next[0].Point(), n.Next[top].Point()); top == 2 {
				later = []numeric.Point{n.Next[2].Point(), n.Next[1].Point(), n.Next[1].Point(), n.Next[0].Point()}
			}
			if len(later) == 4 && !paysEarly(l) {
				g.Gamma, g.Theta = bendAndDecay(l, n.Value, later)
			}
		}
	})
	return g, err
}

// bendAndDecay reads two pairs of nodes. Theta needs the inner two to be one.
func bendAndDecay(l *layout.Layout, today float64, later []numeric.Point) (gamma, theta float64) {
	gamma = (slope(later[0], later[1]) - slope(later[2], later[3])) / ((later[0].X - later[3].X) / 2)
	if l.Payoff.Memory != nil || l.Payoff.Lattice.Splits {
		return gamma, math.NaN()
	}
	then := interpolate(l.Spot, later[3], later[1], later[0]).price
	return gamma, (then - today) / (float64(threeNodes(l.Tree)) * l.Tree.Dt)
}

// besideRoot gives today's slopes, and not those after a dividend, from a root on each side of the spot.
func besideRoot(b *greeks.Bumper, l *layout.Layout) analytic.Greeks {
	beside := func(side float64) numeric.Point {
		spot := l.Spot * math.Exp(side*l.Tree.Spacing)
		return numeric.Point{X: spot, Y: b.AtSpot(spot)}
	}
	today := interpolate(l.Spot, beside(-1), numeric.Point{X: l.Spot, Y: b.Price}, beside(1))
	pays, _ := l.Payoff.Exercise(l.Spot)
	today.exercised = l.ExercisableToday() && b.Price != 0 && b.Price == pays
	return withTheta(l.Problem, today)
}

// splitEdges finds the exercised price nearest the strike at each step.
func splitEdges(meter work.Meter, l *layout.Layout, edges []Edge) error {
	return l.RollSplit(meter, func(n *split.Node) {
		if !n.Exercised {
			return
		}
		if near := edges[n.Step].Near; near == nil || l.Payoff.Slope*(n.Price-*near) < 0 {
			edges[n.Step].Near = new(n.Price)
		}
	})
}

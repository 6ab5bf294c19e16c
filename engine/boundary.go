package engine

import (
	"context"
	"math"
	"slices"

	"trellis/engine/internal/american"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/numeric"
	"trellis/engine/internal/work"
)

// An Edge is where exercising early begins, at one step.
type Edge struct {
	Step int
	Time float64
	// Near is the exercised price nearest the strike, or nil if none is exercised.
	Near *float64
	// Far is the other end of the exercised prices, where they have one, as
	// they can under negative rates.
	Far *float64
}

// maxEdges is the most steps that Boundary reports on.
const maxEdges = 1000

// Boundary returns the early-exercise boundary at each step before expiry, or
// at evenly spaced ones if there are over 1,000. A lattice's boundary is made of
// its own nodes; Reference gives the model's, at the same times.
func Boundary(ctx context.Context, p Problem) ([]Edge, error) {
	exact := p.Settings.Method.isReference()
	p, t, err := p.shown()
	if err != nil {
		return nil, err
	}
	if p.Contract.Payoff != Vanilla {
		return nil, refuse("payoff", "the boundary is drawn for vanilla options, not %s; the lattice marks where this one is exercised", p.Contract.Payoff)
	}
	edges := make([]Edge, 0, maxEdges)
	for step := 0; step < t.Steps; step += (t.Steps + maxEdges - 1) / maxEdges {
		edges = append(edges, Edge{Step: step, Time: float64(step) * t.Dt})
	}
	if exact && p.neverEarly() {
		return edges, nil
	}
	if option := p.option(); exact && p.suitsIntegralEquation() {
		if solution, ok := american.Solve(option); ok {
			for i, edge := range edges {
				edges[i].Near = figure(solution.Boundary(1 - edge.Time/option.Expiry))
			}
			return edges, nil
		}
	}
	if exact {
		// A finer lattice, whose steps include these.
		p = p.referenceLattice(t.Steps * max(p.referenceSteps()/t.Steps, 1))
		if t, err = p.tree(); err != nil {
			return nil, p.explainedInView(err)
		}
	}
	return edges, p.explainedInView(p.readEdges(work.New(ctx), t, edges, exact))
}

// readEdges fills in edges from a tree: from its own nodes, or if wide, from
// those beside them too.
func (p Problem) readEdges(meter work.Meter, t *lattice.Tree, edges []Edge, wide bool) error {
	drift := math.Abs(t.Probs[t.Width()]-t.Probs[0]) * float64(t.Steps)
	moneyness := math.Abs(math.Log(p.Contract.Strike/p.Market.Spot)) / t.Spacing * 2 / float64(t.Width())
	reach := min(int(min(drift+moneyness, float64(t.Steps))+5*math.Sqrt(float64(t.Steps))), t.Steps)
	next := len(edges) - 1
	region := lattice.Region{Last: t.Steps - 1, Low: -reach, High: reach}
	return lattice.Roll(meter, t, p.claim(t), region, func(row lattice.Row) {
		step := row.Step()
		// Exercise at a date inside a coarse step belongs to that step's edge.
		onStep := next >= 0 && int(math.Round(edges[next].Time/t.Dt)) == step
		if next < 0 || !onStep && row.Outcomes() == nil && (p.Contract.Exercise != Bermudan || !row.CanExercise()) {
			return
		}
		levels := reach
		if !wide {
			levels = min(reach, step)
		}
		var exercised []int
		lo, hi := t.Index(step, -levels+1-t.Width()/2), t.Index(step, levels)
		for j := lo; j <= hi; j++ {
			if row.Exercised(j) || row.ExercisedWithin(j) {
				exercised = append(exercised, j)
			}
		}
		if deep := lo; exercised != nil {
			if p.Contract.Type == Call {
				slices.Reverse(exercised)
				deep = hi
			}
			near := exercised[len(exercised)-1]
			if edges[next].Near = figure(row.Price(near)); wide && row.Outcomes() == nil && near > lo+3 && near < hi-3 {
				edges[next].Near = figure(p.betweenNodes(row, near))
			}
			if exercised[0] != deep {
				edges[next].Far = figure(row.Price(exercised[0]))
			}
		}
		if onStep {
			next--
		}
	})
}

// betweenNodes places an American's boundary near its last exercised node. The
// value leaves the payoff as the square of the distance from the boundary.
func (p Problem) betweenNodes(row lattice.Row, edge int) float64 {
	root := func(nodes int) numeric.Point {
		at := edge - nodes*int(p.Contract.sign())
		return numeric.Point{X: math.Sqrt(row.Value(at) - p.Contract.payoff(row.Price(at))), Y: row.Price(at)}
	}
	boundary, _, _ := numeric.Polynomial(0, root(1), root(2), root(3))
	cell := math.Abs(root(1).Y - row.Price(edge))
	if math.Abs(boundary-row.Price(edge)) < cell && p.Contract.payoff(root(3).Y) > 0 {
		return boundary
	}
	return row.Price(edge)
}

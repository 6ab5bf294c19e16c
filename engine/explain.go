package engine

import (
	"context"
	"math"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/work"
)

// A Working is the arithmetic at one node.
type Working struct {
	Node   Node
	Chance float64 // of the asset reaching the node, under the pricing probabilities
	States []State // the first is the one that Node shows
}

// A State is one value of a node. Before expiry,
// Hold = Discount × the sum of its terms' Weight × Value.
type State struct {
	Terms       []Term // none at expiry
	Discount    float64
	Hold        float64
	Payoff      float64
	Value       float64
	CanExercise bool
	Exercised   bool
}

// A Term is one branch out of a node.
type Term struct {
	Name   string // such as "up"
	Weight float64
	Spot   float64
	Value  float64
}

// Explain returns the arithmetic at a node. It costs about as much as [Price].
func Explain(ctx context.Context, p Problem, step, level int) (Working, error) {
	p, t, err := p.shown()
	if err != nil {
		return Working{}, err
	}
	if step < 0 || step > t.Steps || level < -step || level > step || t.Level(step, t.Index(step, level)) != level {
		return Working{}, refuse("node", "step %d has no node at level %d; choose one inside the lattice", step, level)
	}
	index, claim := t.Index(step, level), p.claim()
	working := Working{Chance: min(math.Exp(t.LogChance(step, index)), 1)}
	state := State{Discount: t.Discount}
	region := lattice.Region{First: step, Last: min(step+1, t.Steps), Low: level - 1, High: level + 1}
	err = lattice.Roll(work.New(ctx), t, claim, region, func(row lattice.Row) {
		if row.Step() > step {
			for k := t.Width(); k >= 0; k-- {
				state.Terms = append(state.Terms, Term{branchName(t, k), t.Probs[k], row.Price(index + k), row.Value(index + k)})
			}
			return
		}
		node := nodeAt(t, row, index)
		state.Hold, state.Payoff, state.Value = row.Hold(index), claim.Payoff(node.Spot), node.Value
		state.CanExercise, state.Exercised = row.CanExercise(), node.Exercised
		working.Node, working.States = node, []State{state}
	})
	return working, p.explained(err)
}

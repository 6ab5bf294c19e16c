package engine

import (
	"context"
	"fmt"
	"math"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/work"
)

// A Working is the arithmetic at one node.
type Working struct {
	Node Node
	Note string // what is special about this step, if anything, in whole sentences
	// Chance is that of the moves that lead to the node, under the pricing probabilities.
	Chance float64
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

// A Term is one branch out of a node, or another part of its value.
type Term struct {
	Name   string // such as "up"
	Weight float64
	Spot   float64 // where a branch leads; 0 for other terms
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
	index, claim := t.Index(step, level), p.claim(t)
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
		state.CanExercise, state.Exercised = row.CanExercise(), row.Exercised(index)
		if row.Outcomes() != nil {
			state.Terms, state.Discount, working.Note = outcomeTerms(row, index), 1, p.datesNote(t, row, index)
		} else if claim.Final != nil && step == t.Steps-1 {
			state.Terms, state.Discount = []Term{{Name: "formula", Weight: 1, Value: state.Hold}}, 1
			working.Note = "Refining takes the last step by the European formula, which smooths the payoff."
		}
		working.Node, working.States = node, []State{state}
	})
	return working, p.explained(err)
}

func outcomeTerms(row lattice.Row, index int) []Term {
	var terms []Term
	outcomes := row.Outcomes()
	for _, outcome := range outcomes {
		name := fmt.Sprintf("%d at start", outcome.AtStart)
		if outcome.AtStart == 0 {
			name = "at end"
		} else if outcome.AtStart == outcomes[len(outcomes)-1].AtStart {
			name = "at start"
		}
		terms = append(terms, Term{Name: name, Weight: outcome.Weight, Value: row.ValueIn(outcome, index)})
	}
	return terms
}

// datesNote explains a step with dividends or exercise dates in it.
func (p Problem) datesNote(t *lattice.Tree, row lattice.Row, index int) string {
	note, dropped := "", false
	for _, date := range p.dates() {
		step, share := t.Place(date.Time)
		if step != row.Step() {
			continue
		}
		what := "An exercise date"
		if date.Dividend > 0 {
			what, dropped = "A dividend of "+plain(date.Dividend), p.drops()
		}
		note += fmt.Sprintf("%s falls %.0f%% of the way through this step. ", what, 100*share)
	}
	if len(row.Outcomes()) > 1 {
		note += "The step is worked with it at the start and at the end, and the two are weighted by nearness. "
	}
	if dropped {
		note += "The price after the drop lies between nodes, so its value is interpolated. "
	}
	if row.ExercisedWithin(index) {
		note += "From this node, the holder exercises on that date. "
	}
	return note[:max(len(note)-1, 0)]
}

package engine

import (
	"context"
	"fmt"
	"strings"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/work"
)

// A Working is the arithmetic at one node.
type Working struct {
	Node Node
	Note string // what is special about this step, if anything, in whole sentences
	// Chance is that of being at the node, under the pricing probabilities.
	Chance  float64
	States  []State // the first is the one that Node shows
	Sampled bool    // the node has more states than are listed
}

// A State is one value of a node. Before expiry,
// Hold = Discount × the sum of its terms' Weight × Value.
type State struct {
	Name        string  // a model's state, or a knock-in's; else empty
	Path        float64 // the extreme or the average so far, where the payoff has one
	Terms       []Term  // none at expiry, or where the barrier decides the value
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
	meter := work.New(ctx)
	var working Working
	if working.Chance, err = t.Chance(meter.Part(0, 2), step, index); err != nil {
		return working, p.explainedInView(err)
	}
	if p.Contract.dependsOnPath() {
		err = p.pathWorkings(meter.Part(1, 2), t, Window{step, step, level, level, 1, 1}, true, func(found Working) {
			found.Chance = working.Chance
			working = found
		})
		return working, p.explainedInView(err)
	}
	terms := make([][]Term, claim.Layers(t))
	region := lattice.Region{First: step, Last: min(step+1, t.Steps), Low: level - 1, High: level + 1}
	err = lattice.Roll(meter.Part(1, 2), t, claim, region, func(row lattice.Row) {
		for state := range terms {
			if row.Step() > step {
				terms[state] = branchTerms(t, row, state, index)
			} else if claim.Barrier != nil {
				working.Node = p.nodeAt(t, row, index)
				p.addBarrierState(&working, t, claim, row.In(state), index, state, terms[state])
			} else if p.reachable(state, step, level) {
				working.Node = p.nodeAt(t, row, index)
				p.addState(&working, t, claim, row.In(state), index, State{Name: p.model().States[state].Name, Terms: terms[state]})
			}
		}
	})
	return working, p.explainedInView(err)
}

// branchTerms lists where a node in a state leads, given the row after it.
func branchTerms(t *lattice.Tree, next lattice.Row, state, index int) []Term {
	var terms []Term
	for k := t.Width(); k >= 0; k-- {
		for _, lead := range t.Leads(state, k) {
			name := strings.TrimSuffix(t.BranchName(k)+", "+lead.Name, ", ")
			weight := t.ProbsIn(next.Step()-1, min(state, t.Layers()-1))[k] * lead.Share
			terms = append(terms, Term{name, weight, next.Price(index + k), next.In(lead.State).Value(index + k)})
		}
	}
	return terms
}

// addBarrierState is addState for a layer of a barrier option.
func (p Problem) addBarrierState(working *Working, t *lattice.Tree, claim *lattice.Claim, row lattice.Row, index, state int, terms []Term) {
	switch knocked := row.Knocked(index); {
	case !claim.Barrier.In && knocked:
		working.States = []State{{Payoff: claim.Pays(row.Price(index)), Value: row.Value(index), CanExercise: claim.American}}
	case !claim.Barrier.In:
		p.addState(working, t, claim, row, index, State{Terms: terms})
	case state == 1:
		p.addState(working, t, claim, row, index, State{Name: "knocked in", Terms: terms})
	case !knocked:
		p.addState(working, t, claim, row, index, State{Name: "not yet knocked in", Terms: terms})
	}
}

// addState completes a state that has its branches, and adds it to a working.
func (p Problem) addState(working *Working, t *lattice.Tree, claim *lattice.Claim, row lattice.Row, index int, s State) {
	s.Discount, s.Hold, s.Payoff, s.Value = t.Discount, row.Hold(index), claim.Pays(row.Price(index)), row.Value(index)
	s.CanExercise, s.Exercised = row.CanExercise(), row.Exercised(index)
	switch {
	case row.Step() == 0 && p.Model.Kind == Markov:
		s.Name = "at the start"
	case s.Terms != nil && t.Model != nil && t.Model.Reach != nil:
		// What the branches leave of the expectation is the jumps' part.
		jump := Term{Name: "jump", Weight: 1 - t.Leads(0, 0)[0].Share, Value: s.Hold / s.Discount}
		for _, term := range s.Terms {
			jump.Value -= term.Weight * term.Value
		}
		jump.Value = max(jump.Value/jump.Weight, 0)
		s.Terms, working.Note = append(s.Terms, jump), "A jump can land on any node, also beyond those in the table; its line is the mean value where it lands."
	}
	if row.Outcomes() != nil {
		s.Terms, s.Discount, working.Note = outcomeTerms(row, index), 1, p.datesNote(t, row.In(0), index)
	} else if claim.Final != nil && row.Step() == t.Steps-1 {
		s.Terms, s.Discount = []Term{{Name: "formula", Weight: 1, Value: s.Hold}}, 1
		working.Note = "Refining takes the last step by the European formula, which smooths the payoff."
	}
	working.States = append(working.States, s)
}

func outcomeTerms(row lattice.Row, index int) []Term {
	var terms []Term
	outcomes := row.Outcomes()
	for _, outcome := range outcomes {
		name := fmt.Sprintf("%d at start", outcome.AtStart)
		if len(outcomes) == 1 {
			name = "after it"
		} else if outcome.AtStart == 0 {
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
		switch {
		case share > 0:
			note += fmt.Sprintf("%s falls %.3g%% of the way through this step. ", what, 100*share)
		case dropped:
			note += fmt.Sprintf("%s is paid just after this node, and the price drops to %.6g. ", what, max(row.Price(index)-date.Dividend, 0))
		default:
			note += what + " falls on this step. "
		}
	}
	if len(row.Outcomes()) > 1 {
		note += "The step is worked with it at the start and at the end, and the two are weighted by nearness. "
	}
	if dropped {
		note += "The price after the drop lies between nodes, so holding is not the mean of three branches: it is interpolated from the values of holding at the prices around it. "
	}
	if row.ExercisedWithin(index) {
		note += "From this node, the holder exercises on that date. "
	}
	return note[:max(len(note)-1, 0)]
}

package engine

import (
	"context"
	"slices"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/work"
)

// A Lattice describes the tree behind a price.
type Lattice struct {
	Method                       Method
	Steps                        int
	Branches                     int     // 2 or 3
	Refined                      bool    // its last step is smoothed, and the price is extrapolated from it
	Dt                           float64 // one step, in years
	Discount                     float64 // over one step
	Up, Middle, Down             float64 // one step's factors; Middle is 0 if binomial
	ProbUp, ProbMiddle, ProbDown float64 // of the first step, given no jump
	// Barrier is the price at which the lattice really knocks: 0 if it has no
	// barrier, or if that price changes from step to step.
	Barrier  float64
	ProbJump float64     // Merton: of at least one jump in a step
	States   []StateStep // Markov and Regime
}

// A StateStep is a step's probabilities in one state of a model.
type StateStep struct {
	Name                         string
	Vol                          float64
	ProbUp, ProbMiddle, ProbDown float64
	ProbSwitch                   float64 // Regime: of being in the other regime after the step
}

// A Node is one point of a lattice. Where its value depends on the path, it is
// that of the most direct one; [Explain] gives the others.
type Node struct {
	Step      int
	Level     int // ups less downs; on a binomial lattice it has the step's parity
	Spot      float64
	Value     float64
	Exercised bool // exercising early, here or at a date before the next step, beats holding
	Knocked   bool // on or beyond the barrier
	// Values has the value in each of the lattice's States, if it has any. Value
	// and Exercised are then those of the first that can be reached.
	Values []StateValue
}

// A StateValue is a node's value in one state of a model.
type StateValue struct {
	Value     float64
	Exercised bool
	Reachable bool
}

// A Window selects the nodes of the steps FirstStep to LastStep whose levels
// are from Low to High. It may reach beyond the lattice.
type Window struct {
	FirstStep, LastStep int
	Low, High           int
	// Above 1, these thin the window to the steps that are multiples of
	// EveryStep (and the last), and to one node in EveryNode of each.
	EveryStep, EveryNode int
}

// maxNodes is the most that Nodes returns at once.
const maxNodes = 2_100_000

// Describe returns the lattice that [Nodes] and [Explain] show for a problem.
// For Reference, that is the trinomial one.
func Describe(p Problem) (Lattice, error) {
	p, t, err := p.shown()
	if err != nil {
		return Lattice{}, err
	}
	return *p.describe(t), nil
}

// shown checks a problem and builds the tree to show for it.
func (p Problem) shown() (Problem, *lattice.Tree, error) {
	p, err := p.checked()
	switch {
	case err != nil:
		return p, nil, err
	case p.Contract.Expiry == 0:
		return p, nil, refuse("expiry", "at 0 there are no steps to take; use a later expiry to see a lattice")
	case p.isCertain():
		return p, nil, refuse("vol", "at %s the asset has one path; use a higher volatility to see a lattice", percent(p.Model.Vol))
	case p.Settings.Method.isReference():
		p.Settings.Method, p.Settings.Refine = Trinomial, false
	}
	switch {
	case p.crossed() && p.Contract.barrier().In:
		p = p.knockedIn()
	case p.crossed():
		return p, nil, refuse("barrier", "the spot has already reached %s, so the option is over; move the barrier to see a lattice", plain(p.Contract.Barrier))
	case p.Contract.dependsOnPath() || p.settledNow():
		p.Settings.Refine = false // whose nodes are not what any path gives
	}
	t, err := p.tree()
	return p, t, p.explainedInView(err)
}

func (p Problem) describe(t *lattice.Tree) *Lattice {
	top, probs := t.Width(), t.ProbsIn(0, 0)
	l := &Lattice{
		Method: p.Settings.Method, Steps: t.Steps, Branches: top + 1, Refined: p.Settings.Refine, Barrier: p.appliedBarrier(t), Dt: t.Dt, Discount: t.Discount,
		Up: t.Factor(top), Down: t.Factor(0), ProbUp: probs[top], ProbDown: probs[0],
	}
	if top == 2 {
		l.Middle, l.ProbMiddle = t.Factor(1), probs[1]
	}
	if t.Model != nil {
		p.describeModel(t, l)
	}
	return l
}

// Nodes returns the nodes in a window, by step and then from the highest down.
// It costs about as much as [Price], wherever the window is.
func Nodes(ctx context.Context, p Problem, w Window) ([]Node, error) {
	p, t, err := p.shown()
	if err != nil {
		return nil, err
	}
	if w = w.clipped(t); w.FirstStep > w.LastStep || w.Low > w.High {
		return nil, nil
	}
	count := 0
	for step := w.FirstStep; step <= w.LastStep; step++ {
		lo, hi := w.indices(t, step)
		if count += max(hi-lo+w.EveryNode, 0) / w.EveryNode; count > maxNodes {
			return nil, refuse("steps", "%s give more than %s nodes, too many to list; use 1,000 steps or fewer, or ask for a part of the lattice",
				stepCount(t.Steps), grouped(maxNodes))
		}
	}
	nodes := make([]Node, 0, count)
	if p.Contract.dependsOnPath() {
		err = p.pathWorkings(work.New(ctx), t, w, false, func(working Working) { nodes = append(nodes, working.Node) })
	} else {
		err = lattice.Roll(work.New(ctx), t, p.claim(t), w.region(), func(row lattice.Row) {
			lo, hi := w.indices(t, row.Step())
			for j := lo; j <= hi; j += w.EveryNode {
				nodes = append(nodes, p.nodeAt(t, row, j))
			}
		})
	}
	if err != nil {
		return nil, p.explainedInView(err)
	}
	slices.Reverse(nodes)
	return nodes, nil
}

func (w Window) clipped(t *lattice.Tree) Window {
	w.FirstStep, w.LastStep = max(w.FirstStep, 0), min(w.LastStep, t.Steps)
	w.Low, w.High = max(w.Low, -w.LastStep), min(w.High, w.LastStep)
	w.EveryStep, w.EveryNode = max(w.EveryStep, 1), min(max(w.EveryNode, 1), 2*MaxSteps)
	return w
}

func (w Window) region() lattice.Region {
	return lattice.Region{First: w.FirstStep, Last: w.LastStep, Low: w.Low, High: w.High}
}

// indices returns the window's lowest and highest node at a step.
func (w Window) indices(t *lattice.Tree, step int) (lo, hi int) {
	if step%w.EveryStep != 0 && step != w.LastStep {
		return 0, -1
	}
	lo, hi = t.Index(step, max(w.Low, -step)), t.Index(step, min(w.High, step))
	if t.Level(step, lo) < w.Low {
		lo++
	}
	return lo, hi
}

func (p Problem) nodeAt(t *lattice.Tree, row lattice.Row, index int) Node {
	node := Node{Step: row.Step(), Level: t.Level(row.Step(), index), Spot: row.Price(index), Knocked: row.Knocked(index)}
	if t.Layers() > 1 {
		node.Values = make([]StateValue, t.Layers())
	}
	for state := t.Layers() - 1; state >= 0; state-- {
		in := row.In(state)
		value := StateValue{in.Value(index), in.Exercised(index) || in.ExercisedWithin(index), p.reachable(state, node.Step, node.Level)}
		if value.Reachable {
			node.Value, node.Exercised = value.Value, value.Exercised
		}
		if node.Values != nil {
			node.Values[state] = value
		}
	}
	return node
}

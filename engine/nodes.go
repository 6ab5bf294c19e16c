package engine

import (
	"context"
	"slices"

	"trellis/engine/internal/fault"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/work"
)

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

// Nodes returns the nodes in a window, by step and then from the highest down.
// It costs about as much as [Price], wherever the window is.
func Nodes(ctx context.Context, p Problem, w Window) ([]Node, error) {
	s, err := show(p)
	if err != nil {
		return nil, err
	}
	if w = w.clipped(s.Tree); w.FirstStep > w.LastStep || w.Low > w.High {
		return nil, nil
	}
	count := w.count(s.Tree)
	if count > maxNodes {
		return nil, refuse("steps", fault.Steps(s.Tree.Steps), " give more than ", fault.Grouped(maxNodes),
			" nodes, too many to list; use 1,000 steps or fewer, or ask for a part of the lattice")
	}
	nodes := make([]Node, 0, count)
	if s.Payoff.Memory != nil {
		err = s.pathWorkings(work.New(ctx), w, false, func(working Working) { nodes = append(nodes, working.Node) })
	} else {
		err = lattice.Roll(work.New(ctx), s.Tree, s.Claim(false), w.region(), func(row lattice.Row) {
			lo, hi := w.indices(s.Tree, row.Step())
			for j := lo; j <= hi; j += w.EveryNode {
				nodes = append(nodes, s.nodeAt(row, j))
			}
		})
	}
	if err != nil {
		return nil, s.explained(err)
	}
	slices.Reverse(nodes)
	return nodes, nil
}

// count is the number of nodes in a window, as far as it takes to pass maxNodes.
func (w Window) count(t *lattice.Tree) (count int) {
	for step := w.FirstStep; step <= w.LastStep && count <= maxNodes; step++ {
		lo, hi := w.indices(t, step)
		count += max(hi-lo+w.EveryNode, 0) / w.EveryNode
	}
	return count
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

func (s shown) nodeAt(row lattice.Row, index int) Node {
	step, layers := row.Step(), s.Tree.Layers()
	node := Node{Step: step, Level: s.Tree.Level(step, index), Spot: row.Price(index), Knocked: row.Knocked(index)}
	if layers > 1 {
		node.Values = make([]StateValue, layers)
	}
	for state := layers - 1; state >= 0; state-- {
		in := row.In(state)
		value := StateValue{
			Value: in.Value(index), Exercised: in.Exercised(index) || in.ExercisedWithin(index),
			Reachable: s.Reachable(state, step, node.Level),
		}
		if value.Reachable {
			node.Value, node.Exercised = value.Value, value.Exercised
		}
		if node.Values != nil {
			node.Values[state] = value
		}
	}
	return node
}

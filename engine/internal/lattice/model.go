package lattice

import "trellis/engine/internal/kernel"

// A Model makes a trinomial tree's moves depend on more than the price. The
// tree's own Step must then be that of the most volatile state.
type Model struct {
	// States holds the branch probabilities in each state. A node has a value for each.
	States [][]float64
	// Start, if set, makes this the paper's Markov tree: the state is the last
	// move (see Arrivals), and the first step has these probabilities.
	Start []float64
	// Switch, if set, is each of two states' chance of becoming the other in a step.
	Switch []float64
	Jumps  *Jumps
}

// Arrivals is the Markov tree's state after each branch, lowest branch first.
var Arrivals = [3]int{2, 0, 1}

// Layers is how many values a node has.
func (t *Tree) Layers() int {
	if t.Model == nil {
		return 1
	}
	return len(t.Model.States)
}

// ProbsIn returns the branch probabilities in a state at a step.
func (t *Tree) ProbsIn(step, state int) []float64 {
	switch m := t.Model; {
	case m == nil:
		return t.Probs
	case m.Start != nil && step == 0:
		return m.Start
	}
	return t.Model.States[state]
}

// A mover takes discounted expectations over one step, in place.
type mover struct {
	tree    *Tree
	weights [][]float64 // for each state, and last for the first step
	coarse  []float64   // scratch for jumps
}

func newMover(t *Tree, discount float64) mover {
	m := mover{tree: t, weights: make([][]float64, t.Layers()+1)}
	for state := range m.weights {
		probs := t.ProbsIn(0, 0)
		if state < t.Layers() {
			probs = t.ProbsIn(1, state)
		}
		m.weights[state] = make([]float64, len(probs))
		for k, p := range probs {
			m.weights[state][k] = p * discount
		}
	}
	return m
}

// expect goes back to a step for the wanted nodes, from the known ones of the
// step after. Node j of each layer is at j−base.
func (m *mover) expect(step int, layers [][]float64, base int, known, want span) {
	model, from, count := m.tree.Model, want.lo-base, want.hi-want.lo+1
	switch {
	case model == nil:
	case model.Start != nil:
		m.markov(step, layers, from, count)
		return
	case model.Switch != nil:
		here, there := layers[0][from:from+count+2], layers[1][from:from+count+2]
		for j, value := range here {
			gap := there[j] - value
			here[j], there[j] = value+model.Switch[0]*gap, there[j]-model.Switch[1]*gap
		}
	case model.Jumps != nil:
		m.coarse = model.Jumps.apply(layers[0], base, known, span{want.lo, want.hi + 2}, m.coarse)
	}
	for state, values := range layers {
		kernel.Expect(values[from:], count, m.weights[min(state, len(m.weights)-2)])
	}
}

func (m *mover) markov(step int, layers [][]float64, from, count int) {
	weights := [3][3]float64{}
	for state := range weights {
		weights[state] = [3]float64(m.weights[state])
		if step == 0 {
			weights[state] = [3]float64(m.weights[3])
		}
	}
	flat, up, down := layers[Arrivals[1]][from:], layers[Arrivals[2]][from:], layers[Arrivals[0]][from:]
	f, u, d := &weights[Arrivals[1]], &weights[Arrivals[2]], &weights[Arrivals[0]]
	for j := range count {
		low, level, high := down[j], flat[j+1], up[j+2]
		flat[j], up[j], down[j] = f[0]*low+f[1]*level+f[2]*high, u[0]*low+u[1]*level+u[2]*high, d[0]*low+d[1]*level+d[2]*high
	}
}

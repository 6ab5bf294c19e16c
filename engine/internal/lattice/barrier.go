package lattice

import "math"

// A Barrier knocks a claim out, or in, at the first node on or beyond it.
// A knock-in has two layers: not yet knocked in, and knocked in.
type Barrier struct {
	Level  float64
	Down   bool
	In     bool
	Rebate float64 // paid at the hit for a knock-out, and at expiry for a knock-in
}

// onNode is how near a node, in nodes, a price must be to count as on it.
const onNode = 1e-7

// Edge returns the index of the first node of a step that is on or beyond the barrier.
func (b *Barrier) Edge(t *Tree, step int) int {
	at := min(max((math.Log(b.Level/t.Spot)-t.logPrice(step, 0))/t.Spacing, -1e9), 1e9)
	if b.Down {
		return int(math.Floor(at + onNode))
	}
	return int(math.Ceil(at - onNode))
}

// Crossed reports whether a node is on or beyond the barrier.
func (b *Barrier) Crossed(t *Tree, step, index int) bool {
	edge := b.Edge(t, step)
	return index == edge || index < edge == b.Down
}

// knock settles the nodes of a step that have crossed the barrier. Node j of each layer is at j−base.
func (r *rollback) knock(step int, layers [][]float64, base int, nodes span) {
	b := r.claim.Barrier
	if edge := b.Edge(r.tree, step); b.Down {
		nodes.hi = min(nodes.hi, edge)
	} else {
		nodes.lo = max(nodes.lo, edge)
	}
	for j := nodes.lo; j <= nodes.hi; j++ {
		switch {
		case b.In:
			layers[0][j-base] = layers[1][j-base]
		case r.claim.American: // the holder may exercise as the barrier is touched
			layers[0][j-base] = max(b.Rebate, r.claim.Payoff(r.ladder.price(j)))
		default:
			layers[0][j-base] = b.Rebate
		}
	}
}

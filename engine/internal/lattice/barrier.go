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

// knock settles the nodes of a step that have crossed the barrier.
func (r *rollback) knock(step int, v Values, nodes Span) {
	b := r.claim.Barrier
	if edge := b.Edge(r.tree, step); b.Down {
		nodes.Hi = min(nodes.Hi, edge)
	} else {
		nodes.Lo = max(nodes.Lo, edge)
	}
	for j := nodes.Lo; j <= nodes.Hi; j++ {
		switch {
		case b.In:
			v.Layers[0][j-v.Base] = v.Layers[1][j-v.Base]
		case r.claim.American: // the holder may exercise as the barrier is touched
			v.Layers[0][j-v.Base] = max(b.Rebate, r.claim.Pays(r.prices.at(j)))
		default:
			v.Layers[0][j-v.Base] = b.Rebate
		}
	}
}

// Align moves a tree's root to the nearest price from which a level of nodes lies on the barrier.
func (b *Barrier) Align(t *Tree) {
	gap := math.Log(t.Spot / b.Level)
	levels := max(math.Round(math.Abs(gap)/t.Spacing), 1)
	t.Spot = b.Level * math.Exp(math.Copysign(levels, gap)*t.Spacing)
}

// Applied is the price at which a tree with fixed levels really knocks.
func (b *Barrier) Applied(t *Tree) float64 {
	// A binomial tree has every other level at each step.
	even, odd := t.Price(0, b.Edge(t, 0)), t.Price(1, b.Edge(t, 1))
	if b.Down {
		return max(even, odd)
	}
	return min(even, odd)
}

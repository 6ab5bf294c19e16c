package split

import (
	"math"
	"slices"

	"trellis/engine/internal/work"
)

// A roller goes down every path, highest first, and works each node out on the way back.
type roller struct {
	*Tree
	Walk
	early func(step int) bool
	visit func(*Node)
	meter work.Meter

	stack  []Node // one for each step
	path   []byte
	known  map[key]Branch // nil if paths do not merge
	visits int
	err    error
}

type key struct {
	place
	step, index int32
	past        Past
}

// Roll values a walk that may be exercised at some steps. It visits each different node once, the root last.
func Roll(meter work.Meter, t *Tree, w Walk, early func(step int) bool, visit func(*Node)) error {
	r := &roller{Tree: t, Walk: w, early: early, visit: visit, meter: meter}
	r.stack, r.path = make([]Node, t.Steps+1), make([]byte, t.Steps)
	if !w.Unmerged {
		r.known = map[key]Branch{}
	}
	r.reach(key{place: place{base: t.Spot}})
	return r.err
}

// reach returns a node, given the past before it.
func (r *roller) reach(at key) Branch {
	step, price := int(at.step), r.price(at.place)
	if r.Move != nil {
		at.past = r.Move(step, price, at.past)
	}
	if known, found := r.known[at]; found || r.err != nil {
		return known
	}
	n := &r.stack[step]
	*n = Node{Step: step, Index: int(at.index), Past: at.past, Next: n.Next[:0], Probs: n.Probs[:0]}
	n.Price, n.Path = price, r.path[:step]
	after := at
	if n.After = price; r.Cash[step] > 0 {
		after.place = r.paid(step, at.place)
		n.After = r.price(after.place)
	}
	if step < r.Steps {
		r.hold(n, after)
	}
	if r.settle(n); r.err != nil {
		return Branch{}
	}
	if n.ID = r.visits; r.known != nil {
		r.known[at] = n.Branch
	}
	r.visit(n)
	const nodeCost = 32 // in those of an ordinary lattice
	if r.visits++; r.visits%(work.Batch/nodeCost) == 0 {
		r.err = r.meter.Check(r.done())
	}
	return n.Branch
}

// done is the share of the paths that lie above the one being worked.
func (r *roller) done() (share float64) {
	width := 1.0
	for _, branch := range r.path[:min(len(r.path), 10)] {
		width /= float64(len(r.Probs))
		share += width * float64(r.Width()-int(branch))
	}
	return share
}

func (r *roller) hold(n *Node, at key) {
	n.Probs = r.probs(n.Probs, at.place)
	n.Next = slices.Grow(n.Next, len(n.Probs))[:len(n.Probs)]
	for k, p := range slices.Backward(n.Probs) {
		r.path[n.Step] = byte(k)
		n.Next[k] = r.reach(key{r.follow(n.Step, at.place, k), at.step + 1, at.index + int32(k), at.past})
		n.Hold += r.Discount * p * n.Next[k].Value
	}
}

// settle chooses between holding and exercising, which may be just before a dividend or just after.
func (r *roller) settle(n *Node) {
	if n.Step < r.Steps && r.Rule != nil {
		n.Value = r.Rule(n.Step, n.After, n.Past, n.Hold)
		return
	}
	early := r.early(n.Step)
	if n.Step < r.Steps && !early {
		n.Value = n.Hold
		return
	}
	n.PaidAt = n.After
	n.Payoff, n.CanExercise = r.Pays(n.Step, n.After, n.Past)
	if n.After != n.Price && early {
		if before, _ := r.Pays(n.Step, n.Price, n.Past); before > n.Payoff {
			n.Payoff, n.PaidAt = before, n.Price
		}
	}
	switch {
	case n.Step == r.Steps:
		n.Value, n.CanExercise = n.Payoff, false
	case n.CanExercise:
		n.Value, n.Exercised = max(n.Hold, n.Payoff), n.Payoff-n.Hold > 1e-13*(r.Spot+math.Abs(n.Payoff))
	default:
		n.Value = n.Hold
	}
}

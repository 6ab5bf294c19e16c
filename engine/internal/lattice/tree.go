package lattice

import "math"

// A Tree is a scheme's step, repeated from a root.
type Tree struct {
	Step
	Steps    int
	Dt       float64
	Spot     float64 // the root's price
	Discount float64 // over one step
}

// logPrice is the log of a node's price relative to the root's.
func (t *Tree) logPrice(step, index int) float64 {
	// Measured from the middle of the step, where the two terms cancel exactly
	// on a symmetric tree.
	half := float64(t.Width()) / 2
	return float64(step)*(t.LogDown+half*t.Spacing) + (float64(index)-half*float64(step))*t.Spacing
}

// Price is the asset's price at a node.
func (t *Tree) Price(step, index int) float64 {
	return t.Spot * math.Exp(t.logPrice(step, index))
}

// A Claim says what a node pays.
type Claim struct {
	Sign     float64 // +1 for a call, −1 for a put
	Strike   float64
	American bool
}

// Payoff is what exercise pays at a price.
func (c *Claim) Payoff(price float64) float64 {
	if gain := c.Sign * (price - c.Strike); gain > 0 {
		return gain
	}
	return 0
}

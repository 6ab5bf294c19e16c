package lattice

import "trellis/engine/internal/pasting"

// A Claim says what a node pays. It needs only Pays: each other declaration
// about the payoff lets the rollback do less work.
type Claim struct {
	Pays   func(price float64) float64
	Growth Growth
	// Ramp declares that Pays is a call's or a put's. Dates between steps need that.
	Ramp *Ramp
	// Plain declares that the ramp is all there is to the claim, so that its value is convex in the price.
	Plain   bool
	Barrier *Barrier

	American bool
	Bermudan map[int]bool // the steps at which it may be exercised, if not American

	// Final, if set, is the value one step before expiry, in closed form. It
	// takes the place of the last step, and so smooths the payoff's corner.
	// A dividend at expiry changes the strike of a ramp.
	Final func(state int, price, strike float64) float64
	// Pasting, if set, lets a plain American's exercise boundary lie between nodes. It
	// is for today's values alone: those of later steps are then not all real ones.
	Pasting *pasting.Diffusion
}

// A Growth bounds how fast a payoff grows with the price, and so how far up the nodes matter.
type Growth int

// The growths.
const (
	AnyGrowth Growth = iota // every node matters
	Linear
	Bounded
)

// A Ramp pays max(Sign·(price − Strike), 0).
type Ramp struct {
	Sign   float64 // +1 for a call, −1 for a put
	Strike float64
}

// Gain is what exercise would pay if it could be negative.
func (r Ramp) Gain(price float64) float64 { return r.Sign * (price - r.Strike) }

// Pays is what exercise pays.
func (r Ramp) Pays(price float64) float64 {
	if gain := r.Gain(price); gain > 0 {
		return gain
	}
	return 0
}

func (c *Claim) strike() float64 {
	if c.Ramp == nil {
		return 0
	}
	return c.Ramp.Strike
}

func (c *Claim) knocksIn() bool { return c.Barrier != nil && c.Barrier.In }

// Dormant reports whether a layer is that of a claim not yet knocked in, which cannot be exercised.
func (c *Claim) Dormant(state int) bool { return state == 0 && c.knocksIn() }

// Layers is how many values a node has.
func (c *Claim) Layers(t *Tree) int {
	if c.knocksIn() {
		return 2
	}
	return t.Layers()
}

// Exercisable reports whether a step's own nodes may be exercised.
func (c *Claim) Exercisable(step int) bool {
	return c.American || c.Bermudan != nil && c.Bermudan[step]
}

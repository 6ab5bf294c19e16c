package lattice

// A Claim says what a node pays.
type Claim struct {
	Sign     float64 // +1 for a call, −1 for a put
	Strike   float64
	Cash     float64 // if not zero, the claim is a digital that pays this
	Barrier  *Barrier
	American bool
	Bermudan map[int]bool // the steps at which it may be exercised, if not American

	// Final, if set, is the value one step before expiry, in closed form. It
	// takes the place of the last step, and so smooths the payoff's corner.
	Final func(state int, price, strike float64) float64
	// Paste, if set, lets the exercise boundary lie between nodes. It is for
	// today's values alone: those of later steps are then not all real ones.
	Paste *Diffusion

	wholeTails bool // the chances of far nodes are wanted, however little they are worth
}

// Payoff is what exercise pays at a price.
func (c *Claim) Payoff(price float64) float64 {
	gain := c.Sign * (price - c.Strike)
	switch onStrike := gain < 1e-12*c.Strike && gain > -1e-12*c.Strike; {
	case c.Cash > 0 && onStrike && !c.American:
		return c.Cash / 2 // so that a call and a put add up to the cash
	case c.Cash > 0 && (gain > 0 || onStrike):
		return c.Cash
	case gain > 0:
		return gain
	}
	return 0
}

func (c *Claim) knocksIn() bool { return c.Barrier != nil && c.Barrier.In }

// dormant reports whether a layer is that of a claim not yet knocked in, which cannot be exercised.
func (c *Claim) dormant(state int) bool { return state == 0 && c.knocksIn() }

// Layers is how many values a node has.
func (c *Claim) Layers(t *Tree) int {
	if c.knocksIn() {
		return 2
	}
	return t.Layers()
}

func (c *Claim) exercisable(step int) bool {
	return c.American || c.Bermudan != nil && c.Bermudan[step]
}

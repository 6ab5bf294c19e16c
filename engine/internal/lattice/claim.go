package lattice

// A Claim says what a node pays.
type Claim struct {
	Sign     float64 // +1 for a call, −1 for a put
	Strike   float64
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
	if gain := c.Sign * (price - c.Strike); gain > 0 {
		return gain
	}
	return 0
}

func (c *Claim) exercisable(step int) bool {
	return c.American || c.Bermudan != nil && c.Bermudan[step]
}

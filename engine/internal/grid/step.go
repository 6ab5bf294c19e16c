package grid

import "math"

// pulls returns the weights of each node's neighbours in the pricing equation.
// They are differences in the price, not its log, and so exact for the straight
// lines that values follow far from the strike. The end nodes assume such a line.
func (r *march) pulls(vol float64) (below, above []float64) {
	x, last := r.nodes, len(r.nodes)-1
	drift := r.drift() - r.follow
	for _, s := range r.samples {
		drift -= r.Jumps.Rate * s.chance * (s.factor - 1)
	}
	below, above = make([]float64, len(x)), make([]float64, len(x))
	for i := 1; i < last; i++ {
		down, up := 1-x[i-1]/x[i], x[i+1]/x[i]-1
		below[i] = (vol*vol - drift*up) / (down * (down + up))
		above[i] = (vol*vol + drift*down) / (up * (down + up))
	}
	above[0], below[last] = drift/(x[1]/x[0]-1), -drift/(1-x[last-1]/x[last])
	return below, above
}

// step goes back to a time by the second-order backward difference formula,
// which damps a corner where Crank and Nicolson's would ring.
func (r *march) step(time float64) {
	dt, ratio := r.time-time, 0.0
	if r.lastStep > 0 {
		ratio = dt / r.lastStep
	}
	// Discounting is exact, and so is left out of the equation.
	rate := r.Rate + r.Decay
	once, twice := math.Exp(-rate*dt), math.Exp(-rate*(dt+r.lastStep))
	r.time, r.lastStep, r.stepBefore = time, dt, r.lastStep
	for _, l := range r.layers {
		l.values, l.later, l.latest = l.latest, l.values, l.later
		for i := l.lo; i <= l.hi; i++ {
			l.ahead[i] = (1+ratio)*once*l.later[i] - ratio*twice*l.latest[i]
		}
	}
	if r.American {
		r.findPayoffs()
	}
	// A knock-in needs the value of what it becomes, so that goes first.
	for index := len(r.layers) - 1; index >= 0; index-- {
		l := r.layers[index]
		lead := (1 + 2*ratio) / (1 + ratio)
		for i := l.lo; i <= l.hi; i++ {
			r.system.rows[i] = row{
				below: dt * l.below[i], above: dt * l.above[i], rest: lead,
				known: (1+ratio)*once*l.later[i] - ratio*ratio/(1+ratio)*twice*l.latest[i],
			}
		}
		r.addLeaps(l, r.layers[len(r.layers)-1-index], dt)
		if l.walled {
			r.applyWall(l, dt)
		}
		if r.American && !l.dormant {
			r.system.solveAbove(l.values, r.payoffs, l.lo, l.hi)
		} else {
			r.system.solve(l.values, l.lo, l.hi)
		}
	}
}

// addLeaps adds the switches to the other layer and the jumps, both from the guessed values.
func (r *march) addLeaps(l, other *layer, dt float64) {
	rows := r.system.rows
	if switches := dt * l.regime.Leave; switches > 0 {
		for i := range rows {
			rows[i].known += switches * (other.ahead[i] - l.ahead[i])
		}
	}
	for _, s := range r.samples {
		jumps := dt * r.Jumps.Rate * s.chance
		for i, below := range s.below {
			low := l.ahead[below]
			rows[i].known += jumps * (low + s.share[i]*(l.ahead[below+1]-low) - l.ahead[i])
		}
	}
}

// applyWall rewrites the equation of the node on the wall.
func (r *march) applyWall(l *layer, dt float64) {
	at := &r.system.rows[r.wall]
	switch r.Wall.Effect {
	case KnocksOut:
		*at = row{rest: 1, known: r.Wall.Rebate} // which an American holder may better by exercising
	case KnocksIn:
		*at = row{rest: 1, known: r.layers[1].values[r.wall]}
	case Yields:
		// Here the slope is the value over the price, which with the inner neighbour gives the curvature.
		inner, pull := r.wall-1, &at.below
		if r.Wall.Below {
			inner, pull = r.wall+1, &at.above
		}
		gap := r.nodes[inner]/r.nodes[r.wall] - 1
		*pull = dt * l.regime.Vol * l.regime.Vol / (gap * gap)
		at.rest += *pull*gap - dt*r.drift()
	}
}

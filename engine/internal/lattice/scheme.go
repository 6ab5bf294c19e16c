// Package lattice prices on recombining trees. A scheme says where the nodes
// are and how likely each branch is, a claim says what a node pays, and one
// rollback joins them.
//
// The nodes of a step are indexed from the lowest, which is 0. A node's level
// is its ups less its downs, so that the root's row is level 0.
package lattice

import "math"

// A Step is what a scheme decides: the branches out of any node.
type Step struct {
	LogDown float64   // log of the lowest branch's factor
	Spacing float64   // log distance between neighbouring branches
	Probs   []float64 // one for each branch, lowest first
}

// Inputs are what a scheme may look at.
type Inputs struct {
	Spot, Strike float64
	Drift        float64 // rate less yield
	Vol, Dt      float64
	Steps        int
	Stretch      float64
	Up, Down     float64
}

// A Scheme lays out one step. Its probabilities may fall outside [0, 1]:
// the caller checks them.
type Scheme func(Inputs) Step

// Trinomial is the lattice of Langat, Mwaniki and Kiprop (2019), section 3.3.
func Trinomial(in Inputs) Step {
	return Spread(in.Stretch*in.Vol*math.Sqrt(in.Dt), 1/(in.Stretch*in.Stretch), in.Drift*in.Dt)
}

// Spread is the trinomial step of size dx that moves with the given
// probability and whose mean factor is e^logGrowth.
func Spread(dx, moves, logGrowth float64) Step {
	rise, fall := math.Expm1(dx), math.Expm1(-dx)
	up := (math.Expm1(logGrowth) - moves*fall) / (rise - fall)
	return Step{-dx, dx, []float64{moves - up, 1 - moves, up}}
}

// Boyle takes two CRR half steps as one.
func Boyle(in Inputs) Step {
	in.Dt /= 2
	half := CRR(in)
	down, up := half.Probs[0], half.Probs[1]
	return Step{2 * half.LogDown, half.Spacing, []float64{down * down, 2 * up * down, up * up}}
}

// KamradRitchken matches the mean of the log price, not of the price.
func KamradRitchken(in Inputs) Step {
	dx := in.Stretch * in.Vol * math.Sqrt(in.Dt)
	moves := 1 / (in.Stretch * in.Stretch)
	tilt := (in.Drift - in.Vol*in.Vol/2) * in.Dt / (2 * dx)
	return Step{-dx, dx, []float64{moves/2 - tilt, 1 - moves, moves/2 + tilt}}
}

// CRR is the binomial tree of Cox, Ross and Rubinstein (1979).
func CRR(in Inputs) Step {
	dx := in.Vol * math.Sqrt(in.Dt)
	return riskNeutral(-dx, dx, in.Drift*in.Dt)
}

// Custom is the binomial tree with the given factors.
func Custom(in Inputs) Step {
	return riskNeutral(math.Log(in.Down), math.Log(in.Up), in.Drift*in.Dt)
}

// riskNeutral sets p = (g−d)/(u−d), in a form that keeps its digits when all
// three are close to 1.
func riskNeutral(logDown, logUp, logGrowth float64) Step {
	up := math.Expm1(logGrowth-logDown) / math.Expm1(logUp-logDown)
	return Step{logDown, logUp - logDown, []float64{1 - up, up}}
}

// JarrowRudd has equal probabilities, and puts the drift in the nodes.
func JarrowRudd(in Inputs) Step {
	dx := in.Vol * math.Sqrt(in.Dt)
	return Step{(in.Drift-in.Vol*in.Vol/2)*in.Dt - dx, 2 * dx, []float64{0.5, 0.5}}
}

// Tian matches three moments of the price (Tian, 1993).
func Tian(in Inputs) Step {
	variance := in.Vol * in.Vol * in.Dt
	w := math.Expm1(variance)
	dx := math.Log1p((w + math.Sqrt(w*(w+4))) / 2)
	step := riskNeutral(variance-dx, variance+dx, 0)
	step.LogDown += in.Drift * in.Dt
	return step
}

// LeisenReimer centres the tree on the strike (Leisen and Reimer, 1996).
// It needs an odd number of steps.
func LeisenReimer(in Inputs) Step {
	n := float64(in.Steps)
	s := in.Vol * math.Sqrt(in.Dt*n)
	d1 := (math.Log(in.Spot/in.Strike)+in.Drift*in.Dt*n)/s + s/2
	shareUp, shareDown := peizerPratt(d1, n)
	up, down := peizerPratt(d1-s, n)
	logUp, logDown := shareUp-up, shareDown-down
	return Step{in.Drift*in.Dt + logDown, logUp - logDown, []float64{math.Exp(down), math.Exp(up)}}
}

// peizerPratt inverts the normal approximation to the binomial (method 2).
// It returns log p and log(1−p), since far from the strike p rounds to 0 or 1.
func peizerPratt(z, n float64) (logP, logQ float64) {
	z /= n + 1.0/3 + 0.1/(n+1)
	x := z * z * (n + 1.0/6)
	likely := math.Log1p(math.Sqrt(-math.Expm1(-x))) - math.Ln2
	unlikely := -x - 2*math.Ln2 - likely
	if z < 0 {
		return unlikely, likely
	}
	return likely, unlikely
}

// Factor is what branch k, counted from the lowest, multiplies the price by.
func (s Step) Factor(k int) float64 { return math.Exp(s.LogDown + float64(k)*s.Spacing) }

// Growth is the mean factor of one step.
func (s Step) Growth() float64 {
	growth := 0.0
	for k, p := range s.Probs {
		growth += p * s.Factor(k)
	}
	return growth
}

// Width is how many nodes each step adds: 1 if binomial, 2 if trinomial.
func (s Step) Width() int { return len(s.Probs) - 1 }

// Index returns the index of the node at a level of a step.
func (s Step) Index(step, level int) int { return (level + step) * s.Width() >> 1 }

// Level returns the level of the node at an index of a step.
func (s Step) Level(step, index int) int { return 2*index/s.Width() - step }

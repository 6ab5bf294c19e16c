// Package lattice prices on recombining trees. A scheme says where the nodes
// are and how likely each branch is, a claim says what a node pays, and one
// rollback joins them.
//
// The nodes of a step are indexed from the lowest, which is 0. A node's level
// is its ups less its downs, so that the root's row is level 0.
package lattice

import (
	"math"
	"slices"
)

// A Step is what a scheme decides: the branches out of any node.
type Step struct {
	LogDown float64   // log of the lowest branch's factor
	Spacing float64   // log distance between neighbouring branches
	Probs   []float64 // one for each branch, lowest first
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

// Matching returns the probabilities that give a mean factor. Any middle one stays as it is.
func (s Step) Matching(growth float64) []float64 {
	probs, top, middle := slices.Clone(s.Probs), s.Width(), 0.0
	if top == 2 {
		middle = probs[1]
	}
	probs[top] = (growth - s.Factor(0) - middle*(s.Factor(1)-s.Factor(0))) / (s.Factor(top) - s.Factor(0))
	probs[0] = 1 - middle - probs[top]
	return probs
}

// Width is how many nodes each step adds: 1 if binomial, 2 if trinomial.
func (s Step) Width() int { return len(s.Probs) - 1 }

// Index returns the index of the node at a level of a step.
func (s Step) Index(step, level int) int { return (level + step) * s.Width() >> 1 }

// Level returns the level of the node at an index of a step.
func (s Step) Level(step, index int) int { return 2*index/s.Width() - step }

// BranchName is the word for branch k, counted from the lowest.
func (s Step) BranchName(k int) string { return [...]string{"down", "middle", "up"}[2*k/s.Width()] }

// Moments returns the mean and variance of a move's index, with each branch weighted by e^(tilt·index).
func (s Step) Moments(tilt float64) (mean, variance float64) {
	var total, square float64
	for k, p := range s.Probs {
		x := float64(k)
		w := p * math.Exp(tilt*(x-float64(s.Width())))
		total, mean, square = total+w, mean+w*x, square+w*x*x
	}
	mean /= total
	return mean, max(square/total-mean*mean, 0)
}

// branchesBothWays reports whether a node has a branch that does not rise, and one that does not fall.
func (s Step) branchesBothWays() bool {
	return s.LogDown <= 0 && s.LogDown+float64(s.Width())*s.Spacing >= 0
}

// Spread is the trinomial step of size dx that moves with the given
// probability and whose mean factor is e^logGrowth.
func Spread(dx, moves, logGrowth float64) Step {
	rise, fall := math.Expm1(dx), math.Expm1(-dx)
	up := (math.Expm1(logGrowth) - moves*fall) / (rise - fall)
	return Step{-dx, dx, []float64{moves - up, 1 - moves, up}}
}

package engine

import (
	"strings"

	"trellis/engine/internal/payoff"
)

// A Working is the arithmetic at one node.
type Working struct {
	Node Node
	Note string // what is special about this step, if anything, in whole sentences
	// Chance is that of being at the node, under the pricing probabilities.
	Chance  float64
	States  []State // the first is the one that Node shows
	Sampled bool    // the node has more states than are listed
	// Hedge replicates holding the first state. It is nil unless the step is two branches and nothing else.
	Hedge *Hedge
}

// A Hedge is shares and cash that pay what an option does on both of two branches.
type Hedge struct {
	Shares float64 // negative if sold short
	Bond   float64 // the cash lent; negative if borrowed
	Cost   float64 // of both
}

// A State is one value of a node. Before expiry,
// Hold = Discount × the sum of its terms' Weight × Value.
type State struct {
	Name        string  // a model's state, or a knock-in's; else empty
	Path        float64 // the extreme or the average so far, where the payoff has one
	Terms       []Term  // none at expiry, or where the barrier decides the value
	Blended     bool    // the terms are not branches, but values that are discounted already
	Expected    float64 // the sum of the terms' Weight × Value
	Discount    float64
	Hold        float64
	Payoff      float64
	Value       float64
	CanExercise bool
	Exercised   bool
	// Ends says what decides the value, where there are no terms.
	Ends string

	sum payoff.Sum
}

// PayoffSum writes out how Payoff comes about, with money to write the amounts.
// It is empty where the payoff has no bearing on the value.
func (s State) PayoffSum(money func(float64) string) string {
	if s.sum.Text == "" {
		return ""
	}
	text := s.sum.Text
	for _, amount := range s.sum.Amounts {
		text = strings.Replace(text, "{}", money(amount), 1)
	}
	return text + money(s.Payoff)
}

// A Term is one branch out of a node, or another part of its value.
type Term struct {
	Name   string // such as "up"
	Weight float64
	Spot   float64 // where a branch leads; 0 for other terms
	Value  float64
}

// What decides a value that has no terms.
const (
	endsAtExpiry    = "At expiry the option is worth its payoff."
	endsKnockedOut  = "The barrier has been reached, so the option ends here and any rebate is paid."
	endsWithAChoice = "The holder takes that or the rebate, whichever is more."
	endsNeverIn     = "It was never knocked in, so it pays its rebate."
)

func expectation(terms []Term) (sum float64) {
	for _, term := range terms {
		sum += term.Weight * term.Value
	}
	return sum
}

package engine

import (
	"slices"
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
	// StatePrice is what 1 paid at the node, and nowhere else, is worth today.
	StatePrice float64
}

// A State is one value of a node. Before expiry,
// Hold = Discount × the sum of its terms' Weight × Value.
type State struct {
	Name        string  // a model's state, a knock-in's, or a path; else empty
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

	Spot      float64    // the price from which its branches start
	Hedge     *Hedge     // replicates holding it; nil unless the step is two branches and nothing else
	RealWorld *RealWorld // nil with no expected return

	sum, rule, past payoff.Sum
}

// PayoffSum writes out how Payoff comes about, with money to write the amounts.
// It is empty where the payoff has no bearing on the value.
func (s State) PayoffSum(money func(float64) string) string { return spell(s.sum, money, s.Payoff) }

// RuleSum does the same for Value, where a rule gives that.
func (s State) RuleSum(money func(float64) string) string { return spell(s.rule, money, s.Value) }

// Past says what the path has left behind, for a formula in the path.
func (s State) Past(money func(float64) string) string { return spell(s.past, money) }

func spell(sum payoff.Sum, money func(float64) string, result ...float64) string {
	text := sum.Text
	if text != "" && result != nil {
		text += "{}"
	}
	for _, amount := range slices.Concat(sum.Amounts, result) {
		text = strings.Replace(text, "{}", money(amount), 1)
	}
	return text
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

// Package path prices claims that depend on the path, and so have many values
// at each node: one for each state that the path can have left behind.
package path

import (
	"errors"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/work"
)

// ErrWork means that the lattice would take more than maxWork.
var ErrWork = errors.New("path: too much work")

// maxWork is the most node values in one rollback: some seconds' worth.
const maxWork = 2e9

// MaxStates is the most states that Claim.States lists.
const MaxStates = 24

// A Claim is a rollback under way. A state is a number that only the claim understands.
type Claim interface {
	// Value is that of a node of the step being visited, in a state.
	Value(level int, state float64) float64
	// Payoff is what exercise pays at a node, and whether it is allowed there.
	Payoff(step, level int, state float64) (float64, bool)
	// Arrive is the state on reaching a node from one that had the given state.
	Arrive(step, level int, state float64) float64
	// States lists the states that a node can have, the likeliest kind first,
	// and reports whether that is all of them.
	States(step, level int) (states []float64, all bool)
	// Figure is the extreme or the average that a state stands for, or 0 if there is none yet.
	Figure(step int, state float64) float64

	// start sets the values at expiry, for a rollback that is to reach a region.
	start(region lattice.Region) error
	// back goes back to a step, and returns how many values that took.
	back(step int) int
}

// Roll values a claim by backward induction, and calls visit at each step of the region, last first.
func Roll(meter work.Meter, t *lattice.Tree, c Claim, region lattice.Region, visit func(step int)) error {
	if err := c.start(region); err != nil {
		return err
	}
	for step, pending := t.Steps, 0; ; step-- {
		if step <= region.Last {
			visit(step)
		}
		if step == region.First {
			return nil
		}
		if pending += c.back(step - 1); pending > work.Batch {
			pending = 0
			if err := meter.Check(float64(t.Steps-step) / float64(t.Steps-region.First)); err != nil {
				return err
			}
		}
	}
}

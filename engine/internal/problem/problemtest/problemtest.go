// Package problemtest makes problems for tests.
package problemtest

import (
	"testing"

	"trellis/engine/internal/market"
	"trellis/engine/internal/model"
	"trellis/engine/internal/payoff"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/schedule"
)

// Inputs are the paper's put on 26 steps, with a change.
func Inputs(change func(*problem.Inputs)) problem.Inputs {
	in := problem.Inputs{
		Terms:      payoff.Terms{Type: "put", Strike: 110},
		Schedule:   schedule.Schedule{Expiry: 0.5},
		Market:     market.Market{Spot: 100, Rate: 0.05},
		Parameters: model.Parameters{Vol: 0.25},
		Settings:   problem.Settings{Steps: 26},
	}
	change(&in)
	return in
}

// Put is those inputs, checked.
func Put(t testing.TB, change func(*problem.Inputs)) *problem.Problem {
	t.Helper()
	p, err := problem.Check(Inputs(change))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

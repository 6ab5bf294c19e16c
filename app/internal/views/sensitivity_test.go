package views

import (
	"slices"
	"testing"
)

func TestSensitivityStaysAboveThePayoff(t *testing.T) {
	table := build(t, "sensitivity", "exercise=american")
	spots, payoffs := table.Column("spot"), table.Column("payoff")
	for i, price := range table.Column("price") {
		if payoffs[i] != max(110-spots[i], 0) || price < payoffs[i]-1e-9 || !slices.IsSorted(spots) || len(spots) != 65 {
			t.Fatalf("at %v: price %v, payoff %v", spots[i], price, payoffs[i])
		}
	}
}

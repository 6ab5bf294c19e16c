package views

import (
	"slices"
	"testing"

	"trellis/app/internal/quote"
	"trellis/app/scenario"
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

func TestTheRangeReachesEveryImpliedVolatility(t *testing.T) {
	values, _ := scenario.ReadLink("type=call&spot=100&strike=120&rate=0.05&expiry=1&method=reference&payoff=digital&" +
		"premium=0.25&against=vol")
	s, _ := scenario.Read(values)
	s, vols, err := quote.Solve(t.Context(), s)
	if from, to := variedRange(s); err != nil || len(vols) != 2 || from > vols[0] || to < vols[1] {
		t.Errorf("%v to %v misses one of %v: %v", from, to, vols, err)
	}
}

package schedule

import (
	"slices"
	"testing"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/market"
)

var bermudan = Schedule{Expiry: 1, Style: Bermudan, Times: []float64{0.5, 0, 0.01, 1}}

func TestDatesAtOneInstantAreOne(t *testing.T) {
	m := market.Market{
		Dividends: []market.Dividend{{Time: 0.5 + 1e-10, Amount: 2}, {Time: 0.25, Amount: 1}, {Time: 1, Amount: 3}},
	}
	want := []lattice.Date{
		{Time: 0.01, Exercise: true}, {Time: 0.25, Dividend: 1},
		{Time: 0.5, Dividend: 2, Exercise: true}, {Time: 1, Dividend: 3, Exercise: true},
	}
	if got := bermudan.Dates(m); !slices.Equal(got, want) || !bermudan.Today() {
		t.Error(got)
	}
}

func TestATimeNeverMovesToToday(t *testing.T) {
	if steps, moved := bermudan.NearestSteps(0.25); !slices.Equal(steps, []int{2, 1, 4}) || !moved {
		t.Error(steps, moved)
	}
}

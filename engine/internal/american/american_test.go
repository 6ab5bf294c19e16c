package american

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"trellis/engine/internal/analytic"
)

// The truth here is the finest grid, which the tables of independent prices vouch for.
func TestErrorEstimateCoversWithoutBeingWide(t *testing.T) {
	random := rand.New(rand.NewPCG(2016, 2))
	uniform := func(lo, hi float64) float64 { return lo + (hi-lo)*random.Float64() }
	var ratios []float64
	for len(ratios) < 200 {
		o := analytic.Option{
			Sign: -1, Spot: 100, Strike: uniform(75, 125), Rate: uniform(0, 0.1), Yield: max(uniform(-0.08, 0.08), 0),
			Vol: uniform(0.1, 0.6), Expiry: uniform(0.1, 2),
		}
		s, ok := Solve(o)
		if !ok {
			t.Fatalf("no solution for %+v", o)
		} else if s.Exercised() {
			continue
		}
		s.boundary.refine(grids[3]())
		if !s.boundary.solve() {
			t.Fatalf("no fine solution for %+v", o)
		}
		miss := math.Abs(o.BlackScholes() + s.premium() - s.Price)
		if miss > 2e-5 || s.Error > 2e-5 {
			t.Errorf("%+v: error %g, estimate %g", o, miss, s.Error)
		}
		ratios = append(ratios, s.Error/miss)
	}
	slices.Sort(ratios)
	t.Logf("estimate over error: %.2g at the 5th percentile, %.2g at the median", ratios[9], ratios[100])
	if ratios[9] < 1 || ratios[100] > 30 {
		t.Fail()
	}
}

package model

import (
	"testing"

	"trellis/engine/internal/analytic"
)

// The put of Langat, Mwaniki and Kiprop's Table 2, at 26 weeks.
func TestLognormalIsTheDefaultAndIsBlackScholes(t *testing.T) {
	m := declared(t, Parameters{Vol: 0.25})
	near(t, m.Formula.Price(analytic.Option{Sign: -1, Spot: 100, Strike: 110, Rate: 0.05, Vol: 0.25, Expiry: 0.5}),
		11.50987, 5e-6)
	if !m.IsLognormal() {
		t.Error(m.Name)
	}
}

package market

import (
	"math"
	"testing"

	"trellis/engine/internal/enginetest"
)

func TestStatedRatesGrowMoneyAsTheySay(t *testing.T) {
	for compounding, want := range map[string]float64{
		Continuous: math.Exp(0.06), "annual": math.Sqrt(1.12), "semiannual": 1.06, "quarterly": 1.03 * 1.03,
		"monthly": math.Pow(1.01, 6), PerStep: 1.12,
	} {
		m := Market{Rate: 0.12}
		if err := m.MakeContinuous(compounding, 0.5); err != nil {
			t.Fatal(err)
		}
		enginetest.Near(t, compounding, math.Exp(0.5*m.Rate), want, 1e-14)
		enginetest.Near(t, "the rate as stated", m.Quoting.Quoted(m.Rate), 0.12, 1e-14)
	}
	enginetest.Refused(t, (&Market{Rate: -1}).MakeContinuous(PerStep, 1), "rate", "more than -100%")
}

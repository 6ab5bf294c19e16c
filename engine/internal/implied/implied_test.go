package implied

import (
	"testing"

	"trellis/engine/internal/enginetest"
	"trellis/engine/internal/payoff"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/problem/problemtest"
)

func vols(t *testing.T, premium float64, change func(*problem.Inputs)) ([]float64, error) {
	p := problemtest.Put(t, func(in *problem.Inputs) { in.Vol, in.Method = 0, problem.Reference; change(in) })
	return Vols(enginetest.Meter, p, premium)
}

func TestThePapersPremiumImpliesItsVolatility(t *testing.T) {
	got, err := vols(t, 11.50987, func(*problem.Inputs) {})
	if err != nil || len(got) != 1 {
		t.Fatal(got, err)
	}
	enginetest.Near(t, "the volatility", got[0], 0.25, 1e-6)
}

func TestAPriceThatRisesAndFallsHasTwo(t *testing.T) {
	digital := func(in *problem.Inputs) {
		in.Terms, in.Expiry = payoff.Terms{Kind: "digital", Type: "call", Strike: 120}, 1
	}
	got, err := vols(t, 0.25, digital)
	if err != nil || len(got) != 2 {
		t.Fatal(got, err)
	}
	for _, vol := range got {
		option := problemtest.Put(t, func(in *problem.Inputs) { digital(in); in.Vol = vol }).Option()
		enginetest.Near(t, "the price", option.Digital(), 0.25, 1e-8)
	}
}

func TestAPremiumUnderTheBoundNamesIt(t *testing.T) {
	_, err := vols(t, 9, func(in *problem.Inputs) { in.Style = "american" })
	enginetest.Refused(t, err, "premium", "bound of 10")
}

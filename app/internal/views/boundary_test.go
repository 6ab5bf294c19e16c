package views

import "testing"

func TestBoundaryGivesThePremium(t *testing.T) {
	agree(t, "the premium", build(t, "boundary", "").Column("reference_premium")[:1],
		[]float64{12.119068 - 11.509873}, 2e-6)
}

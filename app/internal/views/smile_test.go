package views

import (
	"slices"
	"testing"
)

func TestSmileIsFlatUntilTheModelBendsIt(t *testing.T) {
	agree(t, "lognormal", build(t, "smile", "").Column("implied_vol"), slices.Repeat([]float64{0.25}, 41), 1e-8)
	crash := build(t, "smile", "model=merton&jump-rate=0.5&jump-mean=-0.2&jump-vol=0.15").Column("implied_vol")
	if !(crash[0] > crash[20]+0.05 && crash[20] > crash[40] && crash[40] > 0.25) {
		t.Error(crash)
	}
}

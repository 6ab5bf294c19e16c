package pasting

import (
	"math"
	"testing"
)

// The perpetual put is known exactly: with γ = 2r/σ², it is exercised at K·γ/(1+γ).
func TestOneNodeLocatesThePerpetualPutsBoundary(t *testing.T) {
	d := Diffusion{Rate: 0.08, Vol: 0.2}
	const gamma, boundary, distance = 4, 80.0, 0.02
	value := func(y float64) float64 { return (100 - boundary) * math.Exp(-gamma*y) }
	curve := d.Fit(Exercise{Level: 100, Slope: -1, Held: 1}, boundary*math.Exp(distance), value(distance), 0.03)
	if math.Abs(curve.Distance-distance) > 1e-5 || !curve.Bends() {
		t.Errorf("%+v", curve)
	}
	if want := value(0.01) - (100 - boundary*math.Exp(0.01)); math.Abs(curve.At(0.01)-want) > 1e-5 {
		t.Errorf("the excess is %v, want %v", curve.At(0.01), want)
	}
}

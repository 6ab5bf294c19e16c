package jumps

import (
	"math"
	"testing"

	"trellis/engine/internal/enginetest"
	"trellis/engine/internal/lattice"
)

// mean applies one step's jumps to a function of the log price, at 0.
func mean(j *Jumps, spacing float64, f func(x float64) float64) float64 {
	const reach = 4000
	v := lattice.Values{Layers: [][]float64{make([]float64, 2*reach+1)}, Base: -reach}
	for i := range v.Layers[0] {
		v.Layers[0][i] = f(float64(i-reach) * spacing)
	}
	j.Apply(v, lattice.Span{Lo: -reach, Hi: reach}, lattice.Span{}, nil)
	return v.Layers[0][reach]
}

func TestJumpsHaveTheCompoundPoissonsMoments(t *testing.T) {
	const count, size, spacing = 0.05, -0.1, 0.002
	for _, vol := range []float64{0, 0.003, 0.2} {
		j := New(count, size, vol, spacing)
		enginetest.Near(t, "the chance of none", j.Stay, math.Exp(-count), 1e-15)
		enginetest.Near(t, "the total chance", mean(j, spacing, func(float64) float64 { return 1 }), 1, 1e-12)
		// It is the price's mean that is matched. The log's is out by a twelfth of the coarse spacing squared, each jump.
		coarse := vol / coarsePerDeviation
		shift := count * coarse * coarse / 12
		enginetest.Near(t, "the mean", mean(j, spacing, func(x float64) float64 { return 10 + x }), 10+count*size, shift+1e-9)
		enginetest.Near(t, "the growth", math.Log(mean(j, spacing, math.Exp)), count*math.Expm1(size+vol*vol/2), 1e-6)
	}
}

//go:build goexperiment.simd

package kernel

import (
	"simd/archsimd"
	"testing"
)

// BenchmarkArithmeticLimit does a node's three multiply-adds in registers
// alone, on enough independent chains to keep the processor full.
func BenchmarkArithmeticLimit(b *testing.B) {
	if !hasAVX {
		b.Skip("this processor lacks AVX2 or FMA")
	}
	data := [4]float64{0.1, 0.2, 0.3, 0.4}
	for b.Loop() {
		multiplyAdd(&data)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/(float64(b.N)*turns*chains*4/3), "ns/node")
}

const turns, chains = 1000, 10

var sink [4]float64

//go:noinline
func multiplyAdd(data *[4]float64) {
	w := archsimd.LoadFloat64x4Array(data)
	x := w.Mul(w)
	c0, c1 := x.Mul(w), x.Add(w)
	c2, c3, c4, c5 := c0.Mul(w), c0.Add(w), c1.Mul(w), c1.Add(w)
	c6, c7, c8, c9 := c2.Mul(w), c3.Mul(w), c4.Mul(w), c5.Mul(w)
	for range turns {
		c0, c1, c2, c3, c4 = c0.MulAdd(x, w), c1.MulAdd(x, w), c2.MulAdd(x, w), c3.MulAdd(x, w), c4.MulAdd(x, w)
		c5, c6, c7, c8, c9 = c5.MulAdd(x, w), c6.MulAdd(x, w), c7.MulAdd(x, w), c8.MulAdd(x, w), c9.MulAdd(x, w)
	}
	c0.Add(c1).Add(c2).Add(c3).Add(c4).Add(c5).Add(c6).Add(c7).Add(c8).Add(c9).StoreArray(&sink)
	archsimd.ClearAVXUpperBits()
}

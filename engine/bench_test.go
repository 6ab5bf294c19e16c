package engine

import "testing"

func BenchmarkPrice(b *testing.B) {
	for name, p := range map[string]Problem{
		"crr-1000":       paperPut(American).withMethod(CRR).withSteps(1000),
		"trinomial-5000": paperPut(American).withSteps(5000),
		"reference":      paperPut(American).withMethod(Reference),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				price(b, p)
			}
		})
	}
}

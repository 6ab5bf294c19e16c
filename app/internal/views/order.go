package views

import "math"

// An orderFit fits error = c·steps^−order. It pools the errors of each half
// doubling of the steps, since a single one may pass through zero.
type orderFit struct {
	bins [32]struct{ count, logSteps, square float64 }
}

func (f *orderFit) add(steps int, miss float64) {
	bin := &f.bins[int(2*math.Log2(float64(steps)))]
	bin.count, bin.logSteps, bin.square = bin.count+1, bin.logSteps+math.Log(float64(steps)), bin.square+miss*miss
}

func (f *orderFit) order(floor float64) float64 {
	var bins, n, sumX, sumY, sumXX, sumXY float64
	for _, bin := range f.bins {
		if rms := math.Sqrt(bin.square / bin.count); rms > floor {
			x, y, w := bin.logSteps/bin.count, math.Log(rms), math.Sqrt(bin.count)
			bins, n, sumX, sumY, sumXX, sumXY = bins+1, n+w, sumX+w*x, sumY+w*y, sumXX+w*x*x, sumXY+w*x*y
		}
	}
	if bins < 3 {
		return math.NaN()
	}
	return -(n*sumXY - sumX*sumY) / (n*sumXX - sumX*sumX)
}

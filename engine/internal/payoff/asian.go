package payoff

import (
	"cmp"

	"trellis/engine/internal/fault"
	"trellis/engine/internal/path"
)

// asian is a call or put on the mean of the prices at equally spaced fixings, the last at expiry.
var asian = kind{name: "asian", uses: []string{"fixings"}, declare: declareAsian}

const usualFixings, maxFixings = 12, 1000

func declareAsian(t Terms, s Setting) (Payoff, error) {
	average := path.Average{Ramp: t.ramp(), Fixings: cmp.Or(t.Fixings, usualFixings)}
	p := onRamp(t)
	p.Memory, p.Dormant, p.Convex = average, true, true // it cannot be exercised before it has a fixing
	p.Certain = func() float64 { return certainAsian(average, s) }
	p.Lattice = OnLattice{StepMultiple: average.Fixings, LastStep: europeanLastStep}
	p.Limit.Steps = asianSteps(average.Fixings)
	p.Words.Title = s.style() + " Asian " + t.Type
	p.Words.Sum = func(at At) Sum { return rampSum(average.Ramp, "{}", given(t.Strike), at.Memory) }
	return p, cmp.Or(t.checkOption(), fault.Count("fixings", average.Fixings, maxFixings))
}

// asianSteps is about 800. The steps of a fixing are a multiple of four, so that they can be halved twice.
func asianSteps(fixings int) int {
	const aim, multiple, mostPerFixing = 800, 4, 400
	return fixings * min(max(aim/multiple/fixings, 1)*multiple, mostPerFixing)
}

func certainAsian(a path.Average, s Setting) (best float64) {
	sum := 0.0
	for k := 1; k <= a.Fixings; k++ {
		time := s.Expiry * float64(k) / float64(a.Fixings)
		if sum += s.priceAt(time); k == a.Fixings || s.Always() {
			best = max(best, s.discount(time)*a.Pays(sum/float64(k)))
		}
	}
	return best
}

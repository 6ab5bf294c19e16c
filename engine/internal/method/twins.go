package method

import (
	"math"

	"trellis/engine/internal/problem"
	"trellis/engine/internal/schedule"
	"trellis/engine/internal/work"
)

// A Twin is a problem's price with no early exercise. What cannot be had is NaN.
type Twin struct {
	European float64 // by the same method
	// Controlled is the price, corrected by the error that a plain lattice makes in the European one.
	Controlled float64
}

var noTwin = Twin{math.NaN(), math.NaN()}

// Twins prices a problem's European twin.
func Twins(meter work.Meter, p *problem.Problem, price float64) (Twin, error) {
	twin, european := Twin{price, math.NaN()}, p
	if p.Payoff.Ruled {
		return noTwin, nil
	} else if p.Early() {
		var err error
		if european, err = p.With(func(in *problem.Inputs) { in.Style, in.Times = schedule.European, nil }); err != nil {
			return noTwin, nil
		}
		result, err := Price(meter, european)
		if twin.European = result.Price; err != nil {
			return noTwin, unlessRefused(err)
		}
	}
	if !p.AimsAtLimit() && p.NoReference() == "" && !p.IsCertain() {
		if exact, closed := reference(european).(formula); closed {
			twin.Controlled = price - twin.European + exact.value(exact.Option())
		}
	}
	return twin, nil
}

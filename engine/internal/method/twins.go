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

// Twins prices a problem's European twin.
func Twins(meter work.Meter, p *problem.Problem, price float64) (Twin, error) {
	twin := Twin{math.NaN(), math.NaN()}
	european, err := p.With(func(in *problem.Inputs) { in.Style, in.Times = schedule.European, nil })
	if err != nil || p.Payoff.Ruled {
		return twin, nil
	}
	if twin.European = price; p.Early() {
		result, err := Price(meter, european)
		if twin.European = result.Price; err != nil {
			return Twin{math.NaN(), math.NaN()}, unlessRefused(err)
		}
	}
	if !p.AimsAtLimit() && p.NoReference() == "" && !p.IsCertain() {
		if exact, closed := reference(european).(formula); closed {
			twin.Controlled = price - twin.European + exact.value(exact.Option())
		}
	}
	return twin, nil
}

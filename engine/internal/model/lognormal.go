package model

import (
	"trellis/engine/internal/analytic"
	"trellis/engine/internal/grid"
)

// lognormal is the model of Black and Scholes.
var lognormal = kind{
	name:       "lognormal",
	parameters: func(*Parameters, float64) []parameter { return nil },
	declare: func(p Parameters, _ float64) (Model, error) {
		return Model{
			Variance: p.Vol * p.Vol,
			LastStep: analytic.Option.Lognormal,
			HasLimit: true,
			Formula:  Formula{Name: "black-scholes", Price: analytic.Option.BlackScholes, Greeks: analytic.Option.Greeks},
			OnGrid:   func(*grid.Problem) {},
		}, nil
	},
}

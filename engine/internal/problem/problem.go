// Package problem checks a pricing problem once, and assembles its parts.
package problem

import (
	"cmp"
	"math"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/fault"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/market"
	"trellis/engine/internal/model"
	"trellis/engine/internal/payoff"
	"trellis/engine/internal/schedule"
	"trellis/engine/internal/scheme"
)

// Inputs are everything a price depends on, as given.
type Inputs struct {
	Terms payoff.Terms
	schedule.Schedule
	market.Market
	model.Parameters
	Settings
}

// Settings choose the numerical method.
type Settings struct {
	Method string
	Steps  int
	Refine bool
	scheme.Shape
}

// The methods that are not schemes.
const (
	Reference    = "reference"
	BlackScholes = "black-scholes" // the reference, for a European vanilla only
)

// The limit on the steps, and their default.
const (
	MaxSteps   = 100_000
	UsualSteps = 500
)

// A Problem is inputs with their defaults filled in, and what their parts declare. It is not to be changed.
type Problem struct {
	Inputs
	Payoff payoff.Payoff
	Model  model.Model
	Scheme *scheme.Scheme // nil for the reference
}

// Check refuses what cannot be priced. With an error, the problem is as much as can be told.
// The rest of the engine trusts one that came without.
func Check(in Inputs) (*Problem, error) {
	p := &Problem{Inputs: in}
	p.DividendModel = cmp.Or(p.DividendModel, market.SpotDrop)
	p.Method, p.Steps = cmp.Or(p.Method, scheme.Trinomial.Name), cmp.Or(p.Steps, UsualSteps)
	p.Stretch = cmp.Or(p.Stretch, math.Sqrt2)

	var payoffErr, modelErr, schemeErr, volErr error
	if p.Method != Reference && p.Method != BlackScholes {
		name := func(s *scheme.Scheme) string { return s.Name }
		p.Scheme, schemeErr = fault.Find("method", p.Method, scheme.All, name, Reference, BlackScholes)
	}
	setting := payoff.Setting{Market: p.Market, Schedule: p.Schedule, Continuous: p.AimsAtLimit()}
	p.Payoff, payoffErr = payoff.Declare(p.Terms, setting)
	if p.Style = p.Payoff.Style; p.Payoff.Pin != nil {
		p.Payoff.Pin(&p.Terms)
	}
	if p.Model, modelErr = model.Declare(p.Parameters, p.Expiry); p.HasVol() {
		volErr = fault.Within("vol", p.Vol, 0, fault.MaxVol, fault.Percent)
	}
	if err := cmp.Or(
		p.Schedule.Check(), p.Market.Check(p.Expiry), payoffErr, volErr, modelErr,
		schemeErr, fault.Count("steps", p.Steps, MaxSteps), p.Shape.Check(!p.HasVol()),
	); err != nil {
		return p, err
	}
	return p, checkSupport(p)
}

// With returns the problem with some inputs changed. A list must be copied before it is.
func (p *Problem) With(change func(*Inputs)) (*Problem, error) {
	in := p.Inputs
	change(&in)
	return Check(in)
}

// WithSteps returns the problem with another step count, which no part's declarations depend on.
func (p *Problem) WithSteps(steps int) *Problem {
	q := *p
	q.Steps = steps
	return &q
}

// IsReference reports whether the method is the best there is, and not a chosen lattice.
func (p *Problem) IsReference() bool { return p.Scheme == nil }

// AimsAtLimit reports whether the method aims at the model's own value.
func (p *Problem) AimsAtLimit() bool { return p.IsReference() || p.Refine }

// HasVol reports whether the price's moves come from a volatility.
func (p *Problem) HasVol() bool { return p.IsReference() || !p.Scheme.GivenMoves }

// IsCertain reports whether the asset has one path, as near as a float64 can tell.
func (p *Problem) IsCertain() bool {
	return p.Expiry == 0 || p.HasVol() && p.Model.IsLognormal() && p.Vol*math.Sqrt(p.Expiry) < 1e-12
}

// IsSettled reports whether the contract pays a known amount now.
func (p *Problem) IsSettled() bool { return p.Payoff.Reached != nil && p.Payoff.Reached.Settled }

// HasDividends reports whether any cash dividend counts.
func (p *Problem) HasDividends() bool { return p.Paid(p.Expiry) != nil }

// Drops reports whether the price falls by cash dividends.
func (p *Problem) Drops() bool { return !p.Escrows() && p.HasDividends() }

// ExercisableToday reports whether the holder may exercise now.
func (p *Problem) ExercisableToday() bool { return p.Today() && !p.Payoff.Dormant }

// Dates are the dividends and the exercise times after today, in order.
func (p *Problem) Dates() []lattice.Date { return p.Schedule.Dates(p.Market) }

// Option is the problem as a European option with any dividends escrowed.
func (p *Problem) Option() analytic.Option {
	return analytic.Option{
		Sign: p.Payoff.Option.Sign, Strike: p.Payoff.Option.Strike, Spot: p.Spot - p.PaidWorth(p.Expiry),
		Rate: p.Rate, Yield: p.Yield, Vol: p.Vol, Expiry: p.Expiry,
	}
}

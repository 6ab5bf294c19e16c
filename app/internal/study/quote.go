package study

import (
	"context"
	"errors"
	"math"
	"slices"

	"trellis/app/internal/format"
	"trellis/app/internal/progress"
	"trellis/app/scenario"
	"trellis/engine"
)

// A Quote is the price of a scenario.
type Quote struct {
	engine.Result
	Scenario scenario.Scenario // with the implied volatility as its own, if it had a premium
	Implied  []float64         // every volatility that gives the premium
}

// Solve gives a scenario that has a premium its implied volatility.
func Solve(ctx context.Context, s scenario.Scenario) (scenario.Scenario, []float64, error) {
	if s.Premium == nil {
		return s, nil, nil
	}
	vols, err := engine.ImpliedVol(ctx, s.Problem, *s.Premium)
	if err == nil {
		s.Model.Vol, s.Premium = vols[0], nil
	}
	return s, vols, err
}

// Price prices a scenario.
func Price(ctx context.Context, s scenario.Scenario) (Quote, error) {
	solving := 0.0
	if s.Premium != nil {
		solving = 0.8
	}
	s, implied, err := Solve(progress.Between(ctx, 0, solving), s)
	if err != nil {
		return Quote{}, err
	}
	result, err := engine.Price(progress.Between(ctx, solving, 1), s.Problem)
	result.Notices = slices.Concat(s.Notices, result.Notices)
	if len(implied) > 1 {
		result.Notices = append(result.Notices, "More than one volatility gives this premium. The other figures use the lowest.")
	}
	if payoff := s.Contract.Payoff; implied != nil && (payoff == engine.Digital || payoff == engine.Barrier) && result.Lattice != nil && !result.Lattice.Refined {
		result.Notices = append(result.Notices, "This lattice's price is a sawtooth in the volatility, so others nearby may fit too. Use refine, or method reference.")
	}
	return Quote{result, s, implied}, err
}

// A Comparison is a quote beside the best value there is.
type Comparison struct {
	Quote
	Reference   *engine.Result // nil if the quote is that value, or there is none
	NoReference string         // why there is none
}

// Comparable reports whether the quote has a better value to set beside it.
func (q Quote) Comparable() bool { return q.OnChosenLattice() && noReference(q.Scenario.Problem) == "" }

// Compare prices the quote's reference.
func (q Quote) Compare(ctx context.Context) (Comparison, error) {
	c := Comparison{Quote: q, NoReference: noReference(q.Scenario.Problem)}
	if !q.Comparable() {
		return c, nil
	}
	reference, err := Reference(ctx, q.Scenario.Problem)
	if input := new(*engine.InputError); errors.As(err, input) {
		c.NoReference = "none: " + (*input).Error()
		return c, nil
	}
	c.Reference = &reference
	return c, err
}

// OnChosenLattice reports whether the price is from the lattice that the user chose.
func (q Quote) OnChosenLattice() bool {
	return q.Lattice != nil && q.Method == q.Scenario.Settings.Method
}

// noReference says why no model's value lies behind a problem's lattice, if that is so.
func noReference(p engine.Problem) string {
	switch {
	case p.Model.Kind == engine.Markov:
		return "none: the step is part of the Markov model, so there is no limit to approach"
	case p.Settings.Method == engine.Custom:
		return "none: custom factors have no volatility"
	}
	return ""
}

// Reference returns the best value there is for a problem, whatever its settings.
func Reference(ctx context.Context, p engine.Problem) (engine.Result, error) {
	return engine.Price(ctx, referenceOf(p))
}

// Object is the quote as the command line and trellis.price give it.
func (q Quote) Object() format.Object {
	var o format.Object
	o.Set("price", q.Price)
	for _, greek := range Greeks(q.Result, q.Scenario.Market.Spot) {
		o.Set(greek.Key, greek.Value)
	}
	o.Set("implied_vol", q.ImpliedVol())
	if q.Implied != nil {
		all := make([]any, len(q.Implied))
		for i, vol := range q.Implied {
			all[i] = vol
		}
		o.Set("implied_vols", all)
	}
	if q.Scenario.Contract.Payoff == engine.Russian {
		o.Set("perpetual", OrNaN(q.Perpetual))
	}
	o.Set("error_estimate", OrNaN(q.ErrorEstimate))
	o.Set("method", string(q.Method))
	var steps, lattice any
	if l := q.Lattice; l != nil {
		var step format.Object
		for _, figure := range StepFigures(*l) {
			step.Set(figure.Key, figure.Value)
		}
		if table := Transitions(*l); table.Rows != nil {
			step.Set("states", table.Objects())
		}
		steps, lattice = l.Steps, step
	}
	o.Set("steps", steps)
	o.Set("lattice", lattice)
	o.Set("notices", q.Notices)
	return o
}

// ImpliedVol is the lowest volatility that gives the premium, or NaN if there was none.
func (q Quote) ImpliedVol() float64 {
	if q.Implied == nil {
		return math.NaN()
	}
	return q.Implied[0]
}

// MethodName is a method's name in a sentence or a label.
func MethodName(method engine.Method) string {
	key, _ := scenario.Lookup("method")
	for _, choice := range key.Choices {
		if choice.Value == string(method) {
			return choice.Label
		}
	}
	return map[engine.Method]string{
		engine.MertonSeries:      "Merton's series",
		engine.RegimeIntegral:    "Regime integral",
		engine.FiniteDifferences: "Finite differences",
		engine.ClosedForm:        "Closed form",
		engine.Deterministic:     "Certain outcome",
		engine.IntegralEquation:  "Andersen-Lake-Offengenden",
	}[method]
}

// How says how a result was reached, as in "Trinomial, 26 steps".
func How(result engine.Result) string {
	how := MethodName(result.Method)
	if l := result.Lattice; l != nil {
		how += ", " + format.Plural(l.Steps, "step")
		if l.Refined {
			how += ", refined"
		}
	}
	return how
}

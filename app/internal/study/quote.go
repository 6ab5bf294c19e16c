package study

import (
	"context"
	"math"
	"slices"

	"trellis/app/internal/format"
	"trellis/app/internal/pace"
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
	s, implied, err := Solve(pace.Between(ctx, 0, solving), s)
	if err != nil {
		return Quote{}, err
	}
	result, err := engine.Price(pace.Between(ctx, solving, 1), s.Problem)
	result.Notices = slices.Concat(s.Notices, result.Notices)
	return Quote{result, s, implied}, err
}

// A Comparison is a quote beside the best value there is.
type Comparison struct {
	Quote
	Reference *engine.Result // nil if the quote is that value, or there is none
}

// Compare prices a scenario and its reference.
func Compare(ctx context.Context, s scenario.Scenario) (Comparison, error) {
	quote, err := Price(pace.Between(ctx, 0, 0.8), s)
	c := Comparison{Quote: quote}
	if err != nil || !quote.OnChosenLattice() || !HasReference(s.Problem) {
		return c, err
	}
	if reference, err := Reference(pace.Between(ctx, 0.8, 1), quote.Scenario.Problem); err == nil {
		c.Reference = &reference
	}
	return c, ctx.Err()
}

// OnChosenLattice reports whether the price is from the lattice that the user chose.
func (q Quote) OnChosenLattice() bool {
	return q.Lattice != nil && q.Method == q.Scenario.Settings.Method
}

// HasReference reports whether there is a better value to set beside a lattice's.
func HasReference(p engine.Problem) bool { return p.Settings.Method != engine.Custom }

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
	o.Set("error_estimate", orNaN(q.ErrorEstimate))
	o.Set("method", string(q.Method))
	var steps, lattice any
	if l := q.Lattice; l != nil {
		var step format.Object
		for _, figure := range StepFigures(*l) {
			step.Set(figure.Key, figure.Value)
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
		engine.Deterministic:    "One certain path",
		engine.IntegralEquation: "Andersen-Lake-Offengenden",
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

// Package study computes the data behind each view, for the page and the
// command line alike.
package study

import (
	"context"
	"slices"

	"trellis/app/internal/format"
	"trellis/app/internal/pace"
	"trellis/app/scenario"
	"trellis/engine"
)

// A Quote is the price of a scenario.
type Quote struct {
	engine.Result
	Scenario scenario.Scenario
}

// Price prices a scenario.
func Price(ctx context.Context, s scenario.Scenario) (Quote, error) {
	result, err := engine.Price(ctx, s.Problem)
	result.Notices = slices.Concat(s.Notices, result.Notices)
	return Quote{result, s}, err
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
	if err != nil || !quote.onChosenLattice() || !HasReference(s.Problem) {
		return c, err
	}
	if reference, err := Reference(pace.Between(ctx, 0.8, 1), s.Problem); err == nil {
		c.Reference = &reference
	}
	return c, ctx.Err()
}

func (q Quote) onChosenLattice() bool {
	return q.Lattice != nil && q.Method == q.Scenario.Settings.Method
}

// HasReference reports whether there is a better value to set beside a lattice's.
func HasReference(p engine.Problem) bool { return p.Settings.Method != engine.Custom }

// Reference returns the best value there is for a problem, whatever its settings.
func Reference(ctx context.Context, p engine.Problem) (engine.Result, error) {
	p.Settings = engine.Settings{Method: engine.Reference}
	return engine.Price(ctx, p)
}

// Object is the quote as the command line and trellis.price give it.
func (q Quote) Object() format.Object {
	var o format.Object
	o.Set("price", q.Price)
	for _, name := range []string{"delta", "gamma", "theta", "vega", "rho", "implied_vol"} {
		o.Set(name, nil)
	}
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

// A Figure is a number with all that is needed to show it.
type Figure struct {
	Key    string // its name in machine formats
	Symbol string
	Label  string
	Value  float64
	Text   string // rounded for people
	Unit   string
}

// StepFigures returns the figures that define one step of a lattice.
func StepFigures(l engine.Lattice) []Figure {
	figures := []Figure{
		{Key: "dt", Symbol: "Δt", Label: "one step", Value: l.Dt, Unit: "years"},
		{Key: "up", Symbol: "u", Label: "up factor", Value: l.Up, Unit: "×"},
		{Key: "middle", Symbol: "m", Label: "middle factor", Value: l.Middle, Unit: "×"},
		{Key: "down", Symbol: "d", Label: "down factor", Value: l.Down, Unit: "×"},
		{Key: "prob_up", Symbol: "p_u", Label: "chance of up", Value: l.ProbUp},
		{Key: "prob_middle", Symbol: "p_m", Label: "chance of middle", Value: l.ProbMiddle},
		{Key: "prob_down", Symbol: "p_d", Label: "chance of down", Value: l.ProbDown},
		{Key: "discount", Symbol: "e^−rΔt", Label: "discount", Value: l.Discount, Unit: "×"},
	}
	for i := range figures {
		figures[i].Text = format.Fixed(figures[i].Value, 6)
	}
	if l.Dt < 1e-3 {
		figures[0].Text = format.Digits(l.Dt, 4)
	}
	return slices.DeleteFunc(figures, func(f Figure) bool {
		return l.Branches == 2 && (f.Key == "middle" || f.Key == "prob_middle")
	})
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
		engine.Deterministic: "One certain path",
	}[method]
}

// How says how a result was reached, as in "Trinomial, 26 steps".
func How(result engine.Result) string {
	how := MethodName(result.Method)
	if l := result.Lattice; l != nil {
		how += ", " + format.Plural(l.Steps, "step")
	}
	return how
}

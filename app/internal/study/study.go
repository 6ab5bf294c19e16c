// Package study computes the data behind each view, for the page and the
// command line alike.
package study

import (
	"context"
	"errors"
	"math"
	"slices"

	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// A Study builds a view's table. A slow one passes show the table so far, now
// and then; show must not keep it.
type Study func(ctx context.Context, s scenario.Scenario, show func(sheet.Table)) (sheet.Table, error)

// ByView holds each view's study.
var ByView = map[string]Study{
	"lattice": Lattice, "diagram": Lattice, "convergence": Convergence, "curve": Curve, "boundary": Boundary,
	"sensitivity": Sensitivity, "distribution": Distribution, "smile": Smile, "paper": Paper,
}

// A sweep prices many problems, where one that is refused leaves a gap and
// does not end the rest.
type sweep struct {
	refusal error // the first
	priced  bool
	err     error // what ended it, such as a cancellation
}

func (w *sweep) result(ctx context.Context, p engine.Problem) engine.Result {
	if w.err == nil {
		result, err := engine.Price(ctx, p)
		if w.keep(err) {
			return result
		}
	}
	return engine.Result{Price: math.NaN()}
}

// keep notes an error, and reports whether there was none.
func (w *sweep) keep(err error) bool {
	switch {
	case err == nil:
		w.priced = true
	case !errors.As(err, new(*engine.InputError)):
		w.err = err
	case w.refusal == nil:
		w.refusal = err
	}
	return err == nil
}

func (w *sweep) price(ctx context.Context, p engine.Problem) float64 { return w.result(ctx, p).Price }

// finish explains the table's gaps, or fails if it has nothing else.
func (w *sweep) finish(table sheet.Table) (sheet.Table, error) {
	switch {
	case w.err != nil:
		return table, w.err
	case !w.priced:
		return table, w.refusal
	case w.refusal != nil:
		table.Notes = append(table.Notes, "The gaps are where there is no price. For instance, "+w.refusal.Error()+".")
	}
	return table, nil
}

// exercised returns a problem with another style of exercise.
func exercised(p engine.Problem, exercise engine.Exercise) engine.Problem {
	p.Contract.Exercise, p.Contract.ExerciseTimes = exercise, nil
	return p
}

// expiring returns a problem with another expiry, without the exercise times after it.
func expiring(p engine.Problem, expiry float64) engine.Problem {
	c := &p.Contract
	c.Expiry, c.ExerciseTimes = expiry, slices.Clone(c.ExerciseTimes)
	for i, time := range c.ExerciseTimes {
		c.ExerciseTimes[i] = min(time, expiry)
	}
	return p
}

func referenceOf(p engine.Problem) engine.Problem {
	p.Settings = engine.Settings{Method: engine.Reference}
	return p
}

// needsVol refuses a view that has no meaning without a volatility.
func needsVol(p engine.Problem, view string) error {
	if p.Settings.Method != engine.Custom {
		return nil
	}
	return &engine.InputError{Field: "method", Message: "custom has no volatility, which " + view + " needs; choose another method"}
}

// IsLognormal reports whether a problem has the default model.
func IsLognormal(p engine.Problem) bool {
	return p.Model.Kind == "" || p.Model.Kind == engine.Lognormal
}

func isTrinomial(method engine.Method) bool {
	return slices.Contains([]engine.Method{engine.Trinomial, engine.Boyle, engine.KamradRitchken, engine.Expansion}, method)
}

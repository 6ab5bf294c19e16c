package study

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"trellis/app/internal/format"
	"trellis/app/internal/progress"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// Compared returns the methods whose convergence a scenario asks for.
func Compared(s scenario.Scenario) []engine.Method {
	if !IsLognormal(s.Problem) {
		return []engine.Method{engine.Trinomial}
	}
	if s.Display.Methods != nil {
		return s.Display.Methods
	}
	switch method := s.Settings.Method; method {
	case engine.Boyle, engine.KamradRitchken:
		return []engine.Method{method, engine.CRR}
	case engine.JarrowRudd, engine.Tian, engine.LeisenReimer:
		return []engine.Method{engine.Trinomial, method}
	}
	return []engine.Method{engine.Trinomial, engine.CRR}
}

// MaxSteps returns the step count that convergence goes up to.
func MaxSteps(s scenario.Scenario) int {
	return cmp.Or(s.Display.MaxSteps, min(cmp.Or(s.Settings.Steps, 500), 1000))
}

// LineName names a method's line on a chart.
func LineName(method engine.Method, refined bool) string {
	name := MethodName(method)
	if method == engine.CRR {
		name = "CRR"
	}
	if refined {
		name += " refined"
	}
	return name
}

const orderColumn = 7

type line struct {
	engine.Settings
	rows [][]any
	fit  orderFit
}

// Convergence prices a scenario at every step count, so that no oscillation is
// sampled away. Rows come in order of steps.
func Convergence(ctx context.Context, s scenario.Scenario, show func(sheet.Table)) (sheet.Table, error) {
	table := sheet.Table{Columns: []string{"method", "refined", "steps", "nodes", "price", "reference", "error", "order"}}
	hasBarrier := s.Contract.Payoff == engine.Barrier
	if hasBarrier {
		table.Columns = append(table.Columns, "barrier")
	}
	if err := needsVol(s.Problem, "convergence"); err != nil {
		return table, err
	}
	if s.Model.Kind == engine.Markov {
		return table, &engine.InputError{Field: "model", Message: "the step is part of model markov, so more steps make another model, not a better price; choose another model to see convergence"}
	}
	reference, err := Reference(progress.Between(ctx, 0, 0.05), s.Problem)
	if err != nil {
		return table, err
	}
	var lines []*line
	for _, method := range Compared(s) {
		for _, refine := range []bool{false, true} {
			if s.Display.Variants != map[bool]string{false: "refined", true: "plain"}[refine] {
				lines = append(lines, &line{Settings: engine.Settings{Method: method, Refine: refine, Stretch: s.Settings.Stretch}})
			}
		}
	}
	var w sweep
	most := MaxSteps(s)
	done := func(steps int) float64 { return 0.05 + 0.95*math.Pow(float64(steps)/float64(most), 2) }
	for steps := 1; steps <= most && w.err == nil; steps++ {
		for i, l := range lines {
			p := s.Problem
			p.Settings, p.Settings.Steps = l.Settings, steps
			if shape, err := engine.Describe(p); err == nil && shape.Steps != steps {
				continue // it would repeat another count
			}
			result := w.result(progress.Part(progress.Between(ctx, done(steps-1), done(steps)), i, len(lines)), p)
			if result.Lattice == nil {
				continue
			}
			miss := result.Price - reference.Price
			row := []any{string(l.Method), l.Refine, steps, nodeCount(*result.Lattice), result.Price, reference.Price, miss, nil}
			if hasBarrier {
				row = append(row, map[bool]any{true: result.Lattice.Barrier}[result.Lattice.Barrier > 0])
			}
			l.rows, table.Rows = append(l.rows, row), append(table.Rows, row)
			if steps*8 > most {
				l.fit.add(steps, miss)
			}
		}
		show(table)
	}
	if w.priced && table.Rows == nil {
		return table, &engine.InputError{Field: "vol", Message: "the price is certain, so no lattice converges to it; use a volatility and an expiry above 0, and a contract still in doubt"}
	} else if !w.priced && w.refusal == nil && w.err == nil {
		return table, &engine.InputError{Field: "max-steps", Message: format.Count(most) + " is fewer than the fixings, each of which needs a step; use more"}
	}
	table.Notes = orderNotes(lines, most, reference)
	if hasBarrier {
		table.Notes = append(table.Notes, "A plain lattice knocks at its first level past the barrier. That level creeps nearer as the steps grow, then passes the barrier and "+
			"the next one takes over: the price's sawtooth follows it. Refining puts a level on the barrier.")
	}
	return w.finish(table)
}

// nodeCount is the size of the whole lattice, and for a refined one, of the
// half-size lattice that it extrapolates from too.
func nodeCount(l engine.Lattice) int {
	size := func(steps int) int { return (steps + 1) * ((l.Branches-1)*steps + 2) / 2 }
	if l.Refined {
		return size(l.Steps) + size(l.Steps/2)
	}
	return size(l.Steps)
}

func orderNotes(lines []*line, most int, reference engine.Result) []string {
	var orders []string
	for _, l := range lines {
		// Errors near the reference's own say nothing about the lattice.
		if order := l.fit.order(3 * OrNaN(reference.ErrorEstimate)); format.Finite(order) {
			orders = append(orders, LineName(l.Method, l.Refine)+" "+format.Fixed(order, 2))
			for _, row := range l.rows {
				row[orderColumn] = order
			}
		}
	}
	if orders == nil {
		return []string{"No order is fitted: there are too few step counts, or the errors are as small as the reference's own."}
	}
	return []string{fmt.Sprintf("Fitted order, from %d to %s: %s. At order 1, twice the steps halve the error; at order 2, they quarter it.",
		most/8+1, format.Plural(most, "step"), format.List(orders, "and"))}
}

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

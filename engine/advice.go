package engine

import (
	"context"
	"errors"
	"fmt"
	"sort"
	"strconv"
	"strings"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/path"
	"trellis/engine/internal/work"
)

// A hindrance keeps a method from pricing a valid problem. It has no remedy
// yet: those are found by trial, once it is known that the user will see it.
type hindrance struct{ field, fault string }

func (h *hindrance) Error() string { return h.field + ": " + h.fault }

// hindranceOf returns what an error says hindered the problem, or nil.
func (p Problem) hindranceOf(err error) *hindrance {
	var h *hindrance
	steps := stepCount(p.steps())
	if p.Settings.Method.isReference() {
		steps = "the reference's steps"
	}
	switch {
	case errors.As(err, &h) && h.field == "steps" && p.Settings.Method.isReference():
		return &hindrance{"vol", "at " + percent(p.Model.Vol) + " the reference has no sound lattice: " + h.fault}
	case h != nil:
		return h
	case errors.Is(err, path.ErrWork):
		return &hindrance{"steps", fmt.Sprintf("%s are past the limit of work for payoff %s", steps, p.Contract.Payoff)}
	case errors.Is(err, lattice.ErrWidth) && p.Model.Kind == Merton:
		return &hindrance{"steps", "with " + steps + " these jumps spread the lattice over more nodes than the limit of work"}
	case errors.Is(err, lattice.ErrWidth):
		return &hindrance{"dividends", "at this volatility and " + steps + " they spread the lattice over too many nodes"}
	case !errors.Is(err, lattice.ErrRange):
		return nil
	case p.Settings.Method == Custom:
		return &hindrance{"steps", steps + " with these factors reach prices too large to compute"}
	}
	return &hindrance{"vol", percent(p.Model.Vol) + " over " + years(p.Contract.Expiry) + " spreads the lattice over prices too large to compute"}
}

// isRefusal tells bad input from an error that should end the work, such as a cancellation.
func isRefusal(err error) bool {
	return errors.As(err, new(*InputError)) || Problem{}.hindranceOf(err) != nil
}

// explained turns a hindrance to the price into a refusal, with remedies that have been tried.
func (p Problem) explained(err error) error { return p.explainedBy(err, Problem.canPrice) }

// explainedInView is explained for a hindrance to showing the lattice.
func (p Problem) explainedInView(err error) error {
	return p.explainedBy(err, func(q Problem) bool { return !q.Settings.Method.isReference() && q.canPrice() })
}

func (p Problem) explainedBy(err error, works func(Problem) bool) error {
	h := p.hindranceOf(err)
	if h == nil {
		return err
	}
	var remedies []string
	for _, find := range []func(func(Problem) bool) string{p.otherSteps, p.otherMethod, p.escrowing, p.otherVol, p.shorterExpiry} {
		if remedy := find(works); remedy != "" {
			if remedies = append(remedies, remedy); len(remedies) == 2 {
				break
			}
		}
	}
	if remedies == nil {
		return refuse(h.field, "%s, and no one change mends that; check the inputs for a slip", h.fault)
	}
	return refuse(h.field, "%s; use %s", h.fault, strings.Join(remedies, ", or "))
}

// canPrice starts to price a problem, and stops as soon as the real work begins.
func (p Problem) canPrice() bool {
	stopped, stop := context.WithCancel(context.Background())
	stop()
	p, err := p.checked()
	if err != nil {
		return false
	}
	if p.Settings.Method.isReference() && !p.hasFormula() && !p.suitsIntegralEquation() && !p.settledNow() && !p.isCertain() {
		// Whether finite differences can stand in is known only when they are done.
		p = p.referenceLattice(p.referenceSteps())
	}
	result, err := p.value(work.New(stopped))
	return errors.Is(err, context.Canceled) || err == nil && figure(result.Price) != nil
}

// otherSteps finds the nearest step count that works.
func (p Problem) otherSteps(works func(Problem) bool) string {
	if p.Settings.Method.isReference() {
		return ""
	}
	from := p.Settings.Steps
	sound := func(steps int) bool { return p.withSteps(steps).fault(p.withSteps(steps).layOut(), 1e-9) == "" }
	if !sound(from) {
		steps := from + sort.Search(MaxSteps+1-from, func(i int) bool { return sound(from + i) })
		if works(p.withSteps(steps)) {
			return "at least " + stepCount(steps)
		}
		return ""
	}
	for steps := int(rounded(float64(from) * 0.8)); steps >= 1; steps = int(rounded(float64(steps) * 0.7)) {
		if works(p.withSteps(steps)) {
			return "fewer steps, such as " + grouped(steps)
		}
	}
	return ""
}

func (p Problem) otherMethod(works func(Problem) bool) string {
	for _, method := range []Method{JarrowRudd, Reference} {
		if p.Settings.Method != Custom && !p.Settings.Method.isReference() && works(p.withMethod(method)) {
			return "method " + string(method)
		}
	}
	return ""
}

func (p Problem) escrowing(works func(Problem) bool) string {
	escrowed := p
	if escrowed.Market.DividendModel = Escrowed; p.drops() && works(escrowed) {
		return "dividend-model escrowed"
	}
	return ""
}

// otherVol finds a volatility that works, in place of all the model's.
func (p Problem) otherVol(works func(Problem) bool) string {
	where := ""
	if len(p.model().States) > 1 {
		where = " in every state"
	}
	from := min(max(p.model().HighestVol(p.Model.Vol), 1e-4), maxVol)
	for factor := 1.0; factor < 1e5 && p.Settings.Method != Custom; factor *= 2 {
		for _, vol := range []float64{rounded(from * factor), rounded(from / factor)} {
			q := p
			if q.Model = p.Model.withVol(vol); works(q) {
				return "a volatility such as " + percent(vol) + where
			}
		}
	}
	return ""
}

func (p Problem) shorterExpiry(works func(Problem) bool) string {
	for range 12 {
		if p.Contract.Expiry = rounded(p.Contract.Expiry / 3); works(p) {
			return "a shorter expiry, such as " + years(p.Contract.Expiry)
		}
	}
	return ""
}

// rounded keeps two digits, which is as many as advice needs.
func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64)
	return x
}

package view

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/app/internal/study"
	"trellis/engine"
)

func results(q study.Quote, reference *engine.Result) g.Node {
	s := q.Scenario
	money := func(x float64) string { return format.Money(x, s.Market.Spot, 6) }
	figures := g.Group{figure("headline", contractName(s.Contract), study.How(q.Result), "$",
		el("output", attrs("name", "price", "aria-label", "Price", "data-value", format.Exact(q.Price)), text(money(q.Price))))}
	if reference != nil {
		difference := q.Price - reference.Price
		share := "lattice less reference"
		if reference.Price > 1e-6*s.Market.Spot {
			share = format.Signed(format.Percent(difference/reference.Price, 2)) + " of the reference"
		}
		figures = append(figures,
			figure("", "Reference", study.How(*reference), "$", text(money(reference.Price))),
			figure("", "Difference", share, "$", text(format.Signed(money(difference)))))
	}
	return g.Group{el("dl.figures", figures), notes("note", slices.Concat(q.Notices, hints(s.Problem)))}
}

// noResults takes the place of the results, so that no old price looks current.
func noResults(st *state) g.Node {
	return g.Group{
		el("dl.figures", figure("headline", "No price", "The inputs need a change", "",
			el("output", attrs("name", "price", "aria-label", "Price"), text(format.Missing)))),
		el("div.faults", attrs("role", "alert"), g.Map(st.faults, func(fault *engine.InputError) g.Node { return say("p.error", describeFault(fault)) })),
	}
}

func figure(class, label, detail, unit string, value g.Node) g.Node {
	return el("div."+class, say("dt", label), el("dd.value", value, g.If(unit != "", say("span.unit", " "+unit))), say("dd.detail", detail))
}

func contractName(c engine.Contract) string {
	exercise := c.Exercise
	if exercise == "" {
		exercise = engine.European
	}
	return capital(string(exercise)) + " " + string(c.Type)
}

// hints catch a fraction typed into a percent field.
func hints(p engine.Problem) []string {
	if vol := p.Model.Vol; vol >= 0.0005 && vol < 0.01 {
		return []string{"The volatility is " + format.Percent(vol, 6) + ". If you mean " + format.Percent(100*vol, 6) + ", type " + format.Digits(1e4*vol, 6) + "."}
	}
	return nil
}

// stepFigures shows Δt, the factors and the probabilities.
func stepFigures(st *state, q study.Quote) g.Node {
	if q.Lattice == nil || st.Settings.Method != q.Method {
		return nil
	}
	return el("dl.step-figures", attrs("aria-label", "One step of the lattice"), g.Map(study.StepFigures(*q.Lattice), func(f study.Figure) g.Node {
		label := strings.TrimSuffix(strings.TrimPrefix(f.Label, "chance of "), " factor")
		return el("div", el("dt", attrs("title", capital(f.Label)), symbol(f.Symbol), say("span", " "+label)), el("dd", text(f.Text), say("span.unit", " "+f.Unit)))
	}))
}

// symbol typesets a name with a subscript after _ or a superscript after ^.
func symbol(name string) g.Node {
	if base, below, found := strings.Cut(name, "_"); found {
		return el("var", text(base), say("sub", below))
	}
	base, above, found := strings.Cut(name, "^")
	return el("var", text(base), g.If(found, say("sup", above)))
}

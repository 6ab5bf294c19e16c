package view

import (
	"context"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/app/internal/study"
	"trellis/app/sheet"
	"trellis/engine"
)

// compared draws the results with their reference.
func compared(ctx context.Context, st *state, q study.Quote) (g.Node, error) {
	c, err := remember(st, "reference", "", func() (study.Comparison, error) { return q.Compare(ctx) })
	return results(st, c, false), err
}

func results(st *state, q study.Comparison, awaited bool) g.Node {
	s, reference := q.Scenario, q.Reference
	how := func(r engine.Result) string {
		return strings.TrimSuffix(study.How(r)+", "+study.Accuracy(r, s.Market.Spot), ", ")
	}
	money := func(x float64) string { return format.Money(x, s.Market.Spot, 6) }
	figures := g.Group{figure("headline", contractName(s.Contract), how(q.Result), "$",
		el("output", attrs("name", "price", "aria-label", "Price", "data-value", format.Exact(q.Price)), text(money(q.Price))))}
	if q.Implied != nil {
		figures = append(figures, figure("", "Implied volatility", "gives the market price", "%",
			el("output", attrs("name", "implied_vol", "aria-label", "Implied volatility", "data-value", format.Exact(q.ImpliedVol())), text(q.ImpliedText()))))
	}
	if reference != nil {
		difference := q.Price - reference.Price
		share := "lattice less reference"
		if reference.Price > 1e-6*s.Market.Spot {
			share = format.Signed(format.Percent(difference/reference.Price, 2)) + " of the reference"
		}
		figures = append(figures,
			figure("", "Reference", how(*reference), "$", text(money(reference.Price))),
			figure("", "Difference", share, "$", text(format.Signed(money(difference)))))
	} else if awaited {
		figures = append(figures, figure("", "Reference", "being computed", "", text("…")), figure("", "Difference", "lattice less reference", "", text("…")))
	} else if q.NoReference != "" {
		figures = append(figures, figure("absent", "Reference", q.NoReference, "", text(format.Missing)))
	}
	if s.Contract.Payoff == engine.Russian {
		value, detail := money(study.OrNaN(q.Perpetual)), "Shepp-Shiryaev, with no expiry"
		if q.Perpetual == nil {
			detail = "infinite without a decay or a yield"
		}
		figures = append(figures, figure("", "Perpetual", detail, map[bool]string{true: "$"}[q.Perpetual != nil], text(value)))
	}
	return g.Group{
		el("dl.figures", figures),
		button("Greeks", attrs("id", "toggle-greeks", "aria-expanded", strconv.FormatBool(st.showGreeks), "aria-controls", "greeks"),
			edit("greeks", map[bool]string{false: "true"}[st.showGreeks])),
		notes("note", slices.Concat(q.Notices, st.hints)),
	}
}

// greeks come after the price, and only when asked for, since they cost several more.
func greeks(ctx context.Context, st *state, q study.Quote) (g.Node, error) {
	if !st.showGreeks {
		return nil, nil
	}
	result, err := remember(st, "greeks", "", func() (engine.Result, error) {
		p := st.Problem
		p.Settings.Greeks = true
		return engine.Price(ctx, p)
	})
	figures := study.Greeks(result, st.Market.Spot)
	news := slices.DeleteFunc(slices.Clone(result.Notices), func(notice string) bool { return slices.Contains(q.Notices, notice) })
	return g.Group{
		el("dl.greeks", g.Map(figures, func(f study.Figure) g.Node { return figure("", f.Label, f.Unit, "", text(f.Text)) })),
		notes("note", news),
	}, err
}

// noResults takes the place of the results, so that no old price looks current.
func noResults(st *state) g.Node {
	return g.Group{
		el("dl.figures", figure("headline", "No price", "The inputs need a change", "",
			el("output", attrs("name", "price", "aria-label", "Price"), text(format.Missing)))),
		el("div.faults", attrs("role", "alert"), g.Map(st.faults, func(fault *engine.InputError) g.Node { return say("p.error", describeFault(fault)) })),
		notes("note", st.hints),
	}
}

func figure(class, label, detail, unit string, value g.Node) g.Node {
	return el("div."+class, say("dt", label), el("dd.value", value, g.If(unit != "", say("span.unit", " "+unit))), say("dd.detail", detail))
}

// stepFigures shows Δt, the factors and the probabilities.
func stepFigures(q study.Quote) g.Node {
	if !q.OnChosenLattice() {
		return nil
	}
	return g.Group{
		el("dl.step-figures", attrs("aria-label", "One step of the lattice"), g.Map(study.StepFigures(*q.Lattice), func(f study.Figure) g.Node {
			label := strings.TrimSuffix(strings.TrimPrefix(f.Label, "chance of "), " factor")
			return el("div", el("dt", attrs("title", capital(f.Label)), symbol(f.Symbol), say("span", " "+label)), el("dd", text(f.Text), say("span.unit", " "+f.Unit)))
		})),
		transitions(study.Transitions(*q.Lattice)),
	}
}

// transitions shows each state's probabilities: for the Markov tree, its transition matrix.
func transitions(table sheet.Table) g.Node {
	if table.Rows == nil {
		return nil
	}
	return el("div.transitions", say("p.note", table.Notes[0]), grid(table.Columns, table.Rows))
}

// symbol typesets a name with a subscript after _ or a superscript after ^.
func symbol(name string) g.Node {
	if base, below, found := strings.Cut(name, "_"); found {
		return el("var", text(base), say("sub", below))
	}
	base, above, found := strings.Cut(name, "^")
	return el("var", text(base), g.If(found, say("sup", above)))
}

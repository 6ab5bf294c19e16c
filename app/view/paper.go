package view

import (
	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/app/internal/study"
	"trellis/app/sheet"
	"trellis/engine"
)

func paperTable(st *state, table sheet.Table) g.Node {
	weeks := map[string]map[study.Agreement][]string{}
	var rows g.Group
	for _, row := range table.Rows {
		week := itoa(row[0].(int))
		cells := g.Group{el("th", attrs("scope", "row"), text(week))}
		for i, column := range study.PaperColumns {
			printed, computed := row[1+2*i].(float64), row[2+2*i].(float64)
			agreement := study.Agree(column, printed, computed)
			if weeks[column] == nil {
				weeks[column] = map[study.Agreement][]string{}
			}
			weeks[column][agreement] = append(weeks[column][agreement], week)
			cells = append(cells, say("td.printed"+[]string{"", " close", " differs"}[agreement], []string{"", "≈ ", "≠ "}[agreement]+format.Exact(printed)),
				say("td", format.Fixed(computed, 6)))
		}
		rows = append(rows, el("tr", cells))
	}
	differing := func(column string) string { return "weeks " + format.List(weeks[column][study.Differs], "and") }

	trinomial := g.Group{
		say("p", "The printed trinomial column is not a risk-neutral price: it follows Boyle's lattice with the drift left out of the probabilities. "+
			"That it passes 11.508 at week 13 is chance, not faster convergence. What is true is that Boyle's lattice with n steps equals the binomial with 2n."),
		el("p", sceneLink("button", "Reproduce the printed trinomial column", st.scene("view=paper&method=boyle&yield=0.05"))),
	}
	if found := weeks["trinomial"]; st.Settings.Method == engine.Boyle && st.Market.Yield == 0.05 && found[study.Same] != nil {
		trinomial = g.Group{
			say("p", "The computed trinomial column is now Boyle's lattice with the drift left out (the yield set to the rate), so it is not a risk-neutral price. "+
				"It gives the printed one to five decimals in "+format.Plural(len(found[study.Same]), "row")+", and within 0.0006 (≈) in "+
				itoa(len(found[study.Close]))+" more; "+differing("trinomial")+" differ further."),
			el("p", sceneLink("button", "Back to the risk-neutral lattice", st.scene("view=paper"))),
		}
	}
	heads := g.Map([]string{"Black-Scholes", "Trinomial", "Binomial"}, func(name string) g.Node {
		return el("th", attrs("colspan", "2", "scope", "colgroup"), text(name))
	})
	return g.Group{
		el("div.prose",
			say("h2", "Table 2 of Langat, Mwaniki and Kiprop (2019), printed and computed"),
			say("p", "Row n is a put of n weeks priced with n steps, not one option with more and more steps. It is always the paper's put: "+
				"of the inputs, only the method, stretch and yield count, for the trinomial column. The paper's method is sound; ≠ marks where its print differs."),
			say("p", "Black-Scholes differs in "+differing("black_scholes")+", and the binomial (Cox-Ross-Rubinstein) in "+differing("binomial")+". These look like slips in copying."),
			trinomial, notes("", table.Notes)),
		scroller(el("table.grid paper",
			el("thead",
				el("tr", el("th", attrs("rowspan", "2", "scope", "col"), text("Week")), heads),
				el("tr", g.Map([]string{"printed", "computed", "printed", "computed", "printed", "computed"}, columnHead))),
			el("tbody", rows))),
		el("div.toolbar", csvButton(st, "Download CSV")),
	}
}

package view

import (
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"

	"trellis/app/chart"
	"trellis/app/internal/study"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// charted is a view of one chart and its data.
func charted(st *state, table sheet.Table, c chart.Chart) g.Node {
	return g.Group{plot(st.Display.View, c.SVG(st.width)), data(st, table)}
}

func series(table sheet.Table, x, y, name string, colour int, style chart.Style) chart.Series {
	return chart.Series{Name: name, X: table.Column(x), Y: table.Column(y), Colour: colour, Style: style}
}

func curveChart(st *state, table sheet.Table) g.Node {
	return charted(st, table, chart.Chart{
		Title: "The " + string(st.Contract.Type) + " expiring at each step, priced with that many steps",
		X:     chart.Axis{Label: "Expiry (years)"}, Y: chart.Axis{Label: "Price ($)"}, CoverX: []float64{0, st.Contract.Expiry},
		Series: []chart.Series{
			series(table, "expiry", "black_scholes", "Black-Scholes", 0, chart.Line),
			series(table, "expiry", "binomial", "Binomial", 2, chart.Dashed),
			series(table, "expiry", "trinomial", "Trinomial", 1, chart.Dots),
			series(table, "expiry", "american", "American", 3, chart.Line),
		},
	})
}

func boundaryChart(st *state, table sheet.Table) g.Node {
	return charted(st, table, chart.Chart{
		Title: "Where to exercise the " + string(st.Contract.Type) + " early",
		X:     chart.Axis{Label: "Time (years)"}, Y: chart.Axis{Label: "Asset price ($)"},
		CoverX: []float64{0, st.Contract.Expiry}, CoverY: []float64{st.Contract.Strike, st.Market.Spot},
		Marks: []chart.Mark{{Label: "Strike", At: st.Contract.Strike}},
		Series: []chart.Series{
			series(table, "time", "lattice", "Lattice", 1, chart.Dots),
			series(table, "time", "reference", "Reference", 0, chart.Line),
			series(table, "time", "lattice_far", "Lattice, far", 2, chart.Dots),
			series(table, "time", "reference_far", "Reference, far", 0, chart.Dashed),
		},
	})
}

func sensitivityControls(st *state) g.Node {
	var inputs []scenario.Choice
	for _, key := range scenario.Keys() {
		if st.Uses(key) && key.Number(&st.Scenario) != nil {
			inputs = append(inputs, scenario.Choice{Value: key.Name, Label: key.Label})
		}
	}
	varied, _ := study.Varied(st.Scenario)
	return el("div.toolbar", optionMenu("of", st.Display.Of), optionMenu("against", varied.Name, inputs...), optionMenu("span", st.Display.Span))
}

func sensitivityChart(st *state, table sheet.Table) g.Node {
	key, now := study.Varied(st.Scenario)
	of := table.Columns[1]
	line, payoff, unit := series(table, key.Name, of, capital(of), 1, chart.Line), "Payoff, if it expired now", "$"
	for _, greek := range study.Greeks(engine.Result{}, st.Market.Spot) {
		if greek.Key != of {
			continue
		}
		payoff, unit = "The payoff's slope", greek.Unit
		for i := range line.Y {
			line.Y[i] *= greek.Scale
		}
		if greek.Scale != 1 {
			table.Notes = append(slices.Clip(table.Notes), "The data give theta per year, and vega and rho per 1.00.")
		}
	}
	if of != "price" && !st.Settings.Refine && st.Settings.Method != engine.Reference {
		table.Notes = append(slices.Clip(table.Notes), "Any ripples are the lattice's, as its nodes pass the strike. Turn on Refine, under Method, to remove them.")
	}
	return charted(st, table, chart.Chart{
		Title: capital(of) + " against " + strings.ToLower(key.Label[:1]) + key.Label[1:],
		X:     chart.Axis{Label: key.Label + " (" + key.Unit + ")", Percent: key.Unit == "%"}, Y: chart.Axis{Label: capital(of) + " (" + unit + ")"},
		Marks:  []chart.Mark{{Label: "Now", At: now, Upright: true}},
		Series: []chart.Series{series(table, key.Name, "payoff", payoff, 0, chart.Dashed), line},
	})
}

func smileChart(st *state, table sheet.Table) g.Node {
	strikes := table.Column("strike")
	return charted(st, table, chart.Chart{
		Title: "Implied volatility by strike",
		X:     chart.Axis{Label: "Strike ($)"}, Y: chart.Axis{Label: "Implied volatility (a year)", Percent: true},
		CoverY: []float64{0.95 * st.Model.Vol, 1.05 * st.Model.Vol},
		Marks:  []chart.Mark{{Label: "Spot", At: st.Market.Spot, Upright: true}},
		Series: []chart.Series{
			{Name: "The volatility input", X: strikes, Y: slices.Repeat([]float64{st.Model.Vol}, len(strikes)), Style: chart.Dashed},
			series(table, "strike", "implied_vol", "Implied", 1, chart.Line),
		},
	})
}

func distributionControls(st *state) g.Node {
	return el("div.toolbar", optionMenu("scale", st.Display.Scale))
}

func distributionChart(st *state, table sheet.Table) g.Node {
	// Leave out the tails that would be too low to see.
	all, log := table.Column("chance"), st.Display.Scale == "log"
	floor := slices.Max(all) / map[bool]float64{false: 2000, true: 1e6}[log]
	visible := func(chance float64) bool { return chance > floor }
	first, last := max(slices.IndexFunc(all, visible)-1, 0), len(all)-1
	for last > 1 && !visible(all[last-1]) {
		last--
	}
	shown := sheet.Table{Columns: table.Columns}
	for i := min(first, last); i <= last; i += (last-first)/500 + 1 {
		shown.Rows = append(shown.Rows, table.Rows[i])
	}
	cover := []float64{0}
	if log {
		cover = shown.Column("density")
		cover = append(cover, slices.Max(shown.Column("lognormal_density")))
	}
	in, out := series(shown, "spot", "density", "In the money", 1, chart.Bars), series(shown, "spot", "density", "Out of the money", 1, chart.FaintBars)
	for i, row := range shown.Rows {
		if row[len(row)-1] == true {
			out.Y[i] = math.NaN()
		} else {
			in.Y[i] = math.NaN()
		}
	}
	if st.Contract.Strike == 0 || pathName(st.Contract) != "" || st.Contract.Payoff == engine.Barrier {
		in, out = series(shown, "spot", "density", "Lattice", 1, chart.Bars), chart.Series{}
	}
	return charted(st, table, chart.Chart{
		Title: "The asset's price at expiry, from the lattice's expansion",
		X:     chart.Axis{Label: "Asset price ($)", Log: log}, Y: chart.Axis{Label: "Chance per $", Log: log}, CoverY: cover, Clip: log,
		Marks:  []chart.Mark{{Label: "Strike", At: st.Contract.Strike, Upright: true}},
		Series: []chart.Series{in, out, series(shown, "spot", "lognormal_density", "Lognormal", 2, chart.Line)},
	})
}

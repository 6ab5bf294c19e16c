package view

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"

	"trellis/app/chart"
	"trellis/app/internal/fit"
	"trellis/app/internal/format"
	"trellis/app/internal/history"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// fitted is kept apart from the scenario's results, since no input changes it.
func (st *state) fitted(ctx context.Context, f file) (*fit.Fit, error) {
	kept := *st
	kept.memory = st.lasting
	return remember(&kept, "fit", st.fileKey(f), func() (*fit.Fit, error) {
		h, err := history.Read(bytes.NewReader(f.data), st.Display)
		if err != nil {
			return nil, err
		}
		return fit.Estimate(ctx, h)
	})
}

func fitView(ctx context.Context, st *state) (g.Node, error) {
	about := "Fit the models to daily, weekly or monthly prices, as downloaded from Yahoo Finance, yfinance, Nasdaq, Stooq or Investing.com: " +
		"up to " + format.Count(history.MaxRows) + " rows."
	column := labelled("Price column", el("input", attrs("type", "text", "name", "column", "size", "10", "placeholder", "as found", "value", st.Display.Column)))
	return fileView(st, about, func(file file) (g.Node, error) {
		f, err := st.fitted(ctx, file)
		if err != nil {
			return nil, err
		}
		table := densities(f)
		table.Notes = append(slices.Clip(f.Account), "Each ± is one standard error. BIC weighs fit against the number of parameters; a gap of more than 6 is strong evidence.")
		return g.Group{
			notes("notice", f.Warnings),
			el("dl.greeks",
				figure("", "Last close", "on "+f.Closes[len(f.Closes)-1].Day.String(), "$", text(format.Exact(f.Spot))),
				figure("", "Volatility", "a year", "%", text(format.Fixed(100*f.Vol, 2))),
				figure("", "Observations", f.Frequency+" returns", "", text(format.Count(len(f.Closes)-1))),
				figure("", "Skewness", "0 if normal", "", text(format.Fixed(f.Skewness, 2))),
				figure("", "Kurtosis", "3 if normal", "", text(format.Fixed(f.Kurtosis, 2)))),
			say("p.caveat", fit.Caveat),
			el("div.cards", g.Map(f.Models, func(m fit.Model) g.Node { return modelCard(st, f, m) })),
			distributionControls(st),
			plot("fit", densityChart(st, f, table).SVG(st.width)),
			data(st, table),
		}, nil
	}, column)
}

func modelLabel(name string) string {
	key, _ := scenario.Lookup("model")
	return key.Choices[slices.IndexFunc(key.Choices, func(c scenario.Choice) bool { return c.Value == name })].Label
}

func modelCard(st *state, f *fit.Fit, m fit.Model) g.Node {
	return el("section",
		say("h2", modelLabel(m.Name)),
		el("dl.facts", g.Map(m.Parameters, func(p fit.Parameter) g.Node {
			key, _ := scenario.Lookup(p.Key)
			value, plusMinus, unit := p.Text()
			return fact(key.Label, strings.ReplaceAll(value+" "+plusMinus+" "+unit, " ", "\u00a0"))
		})),
		say("p.note", capital(f.Standing(m))+"."),
		sceneLink("button", "Use in the calculator", fittedLink(st, f, m)),
	)
}

// fittedLink is the scenario with a fit's spot and parameters. The strike and
// other levels move with the spot, so that it is still the same kind of contract.
func fittedLink(st *state, f *fit.Fit, m fit.Model) string {
	values := st.shared()
	for _, key := range scenario.Keys() {
		if key.Group == "Model" || slices.Contains([]string{"premium", "up", "down", "dividends"}, key.Name) {
			delete(values, key.Name)
		} else if at := key.Number(&st.Scenario); key.Unit == "$" && at != nil && values[key.Name] != "" && key.Name != "cash" {
			values[key.Name] = format.Digits(*at*f.Spot/st.Market.Spot, 4)
		}
	}
	for _, name := range []string{"view", "node", "window", "scale", "page", "decimal", "date-order", "column", "extreme"} {
		delete(values, name)
	}
	values["spot"], values["model"] = format.Exact(f.Spot), m.Name
	for _, p := range m.Parameters {
		key, _ := scenario.Lookup(p.Key)
		values[p.Key] = key.FromForm(format.Digits(p.Value*map[bool]float64{true: 100, false: 1}[key.Unit == "%"], 6))
	}
	if m.Name != "lognormal" || st.Settings.Method == engine.Custom {
		// The models need the trinomial lattice, vanilla payoffs, and enough steps for their calm states.
		for _, key := range scenario.Keys() {
			if key.Group == "Exotic payoff" && m.Name != "lognormal" || key.Name == "method" {
				delete(values, key.Name)
			}
		}
		values["steps"] = itoa(max(st.Settings.Steps, 500))
		if values["strike"] == "" {
			values["strike"] = format.Digits(f.Spot, 4)
		}
	}
	if m.Name == "markov" { // whose memory is one step, which must be one row of the history
		values["steps"] = itoa(min(max(int(math.Round(st.Contract.Expiry*f.PerYear)), 1), engine.MaxSteps))
		delete(values, "refine")
	}
	return values.Link()
}

// densities is a histogram of the returns, with each model's density.
func densities(f *fit.Fit) sheet.Table {
	table, returns := sheet.Table{Columns: []string{"log_return", "observed"}}, f.Returns()
	for _, m := range f.Models {
		table.Columns = append(table.Columns, m.Name)
	}
	lo, hi := slices.Min(returns), slices.Max(returns)
	bins := min(max(3*int(math.Sqrt(float64(len(returns)))), 12), 120)
	width := (hi - lo) / float64(bins-3)
	counts := make([]float64, bins)
	for _, r := range returns {
		counts[int((r-lo)/width+1.5)]++
	}
	for i, count := range counts {
		at := lo + (float64(i)-1)*width
		row := []any{at, count / width / float64(len(returns))}
		for _, m := range f.Models {
			row = append(row, m.Density(at))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func densityChart(st *state, f *fit.Fit, table sheet.Table) chart.Chart {
	log := st.Display.Scale == "log"
	c := chart.Chart{
		Title: "The returns against the fitted densities: " + f.Span(),
		X:     chart.Axis{Label: "Log return", Percent: true}, Y: chart.Axis{Label: "Density", Log: log},
		Series: []chart.Series{series(table, "log_return", "observed", "Observed", 0, chart.FaintBars)},
		CoverY: []float64{0}, Clip: log,
	}
	for _, density := range table.Column("observed") {
		c.CoverY = append(c.CoverY, density/3, density*map[bool]float64{true: 1.5, false: 1}[log])
	}
	for i, m := range f.Models {
		c.Series = append(c.Series, series(table, "log_return", m.Name, modelLabel(m.Name), i+1, []chart.Style{chart.Line, chart.Dashed}[i%2]))
	}
	return c
}

package view

import (
	"math"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"trellis/app/chart"
	"trellis/app/internal/format"
	"trellis/app/internal/study"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

func convergenceControls(st *state) g.Node {
	key, _ := scenario.Lookup("methods")
	compared, most := study.Compared(st.Scenario), study.MaxSteps(st.studied())
	counts := []int{25, 50, 100, 200, 500, 1000, 2000, most}
	slices.Sort(counts)
	var limits []scenario.Choice
	for _, n := range slices.Compact(counts) {
		limits = append(limits, scenario.Choice{Value: itoa(n), Label: format.Plural(n, "step")})
	}
	return el("div",
		el("div.toolbar", flag("hidden", !study.IsLognormal(st.Problem)), attrs("role", "group", "aria-label", "Methods to compare"), g.Map(key.Choices, func(c scenario.Choice) g.Node {
			on := slices.Contains(compared, engine.Method(c.Value))
			var toggled []string
			for _, other := range key.Choices {
				if slices.Contains(compared, engine.Method(other.Value)) != (other == c) {
					toggled = append(toggled, other.Value)
				}
			}
			return button(study.LineName(engine.Method(c.Value), false), attrs("aria-pressed", strconv.FormatBool(on)),
				g.If(toggled != nil, edit("methods", strings.Join(toggled, " "))))
		})),
		el("div.toolbar", optionMenu("variants", st.Display.Variants), optionMenu("max-steps", itoa(most), limits...)),
	)
}

func convergenceCharts(st *state, table sheet.Table) g.Node {
	most := float64(study.MaxSteps(st.studied()))
	steps, nodes, prices, misses := table.Column("steps"), table.Column("nodes"), table.Column("price"), table.Column("error")
	reference := table.Column("reference")[0]
	errorAxis := chart.Axis{Label: "Size of the error ($)", Log: true}
	byPrice := chart.Chart{
		Title: "Price by step count (the first few may be off the scale)", X: chart.Axis{Label: "Steps", Whole: true}, Y: chart.Axis{Label: "Price ($)"},
		Series: []chart.Series{{Name: "Reference", X: []float64{1, most}, Y: []float64{reference, reference}}}, CoverX: []float64{1, most}, CoverY: []float64{reference}, Clip: true,
	}
	bySteps := chart.Chart{Title: "Error by step count", X: chart.Axis{Label: "Steps", Log: true}, Y: errorAxis, CoverX: []float64{1, most}}
	byNodes := chart.Chart{Title: "Error by nodes computed", X: chart.Axis{Label: "Nodes", Log: true}, Y: errorAxis}
	for colour, method := range study.Compared(st.Scenario) {
		for _, refined := range []bool{false, true} {
			price := chart.Series{Name: study.LineName(method, refined), Colour: colour + 1}
			if refined {
				price.Style = chart.Dashed
			}
			miss, cost := price, price
			for i, row := range table.Rows {
				if row[0] != string(method) || row[1] != refined {
					continue
				}
				price.X, price.Y = append(price.X, steps[i]), append(price.Y, prices[i])
				cost.X, cost.Y = append(cost.X, nodes[i]), append(cost.Y, math.Abs(misses[i]))
				// The first few prices are so far out that they would flatten the rest.
				if steps[i]*16 > steps[len(steps)-1] {
					byPrice.CoverY = append(byPrice.CoverY, prices[i])
				}
			}
			miss.X, miss.Y = price.X, cost.Y
			byPrice.Series, bySteps.Series, byNodes.Series = append(byPrice.Series, price), append(bySteps.Series, miss), append(byNodes.Series, cost)
		}
	}
	table.Notes = append(slices.Clip(table.Notes), "A trinomial step has about twice the nodes of a binomial one, so compare them by nodes, not steps. "+
		"Nodes are those of the whole lattice, and for a refined price, of the half-size lattice too.")
	half := st.halfWidth()
	var barrier g.Node
	if st.Contract.Payoff == engine.Barrier {
		barrier = plot("barrier-applied", barrierChart(st, table, most).SVG(st.width))
	}
	return g.Group{
		plot("convergence", byPrice.SVG(st.width)),
		el("div", barrier),
		el("div.pair", plot("error-by-steps", bySteps.SVG(half)), plot("error-by-nodes", byNodes.SVG(half))),
		data(st, table),
	}
}

// barrierChart plots the barrier that each plain lattice really applies.
func barrierChart(st *state, table sheet.Table, most float64) chart.Chart {
	c := chart.Chart{
		Title: "The barrier that the lattice really applies", X: chart.Axis{Label: "Steps", Whole: true}, Y: chart.Axis{Label: "Barrier ($)"},
		Marks:  []chart.Mark{{Label: "The contract's", At: st.Contract.Barrier, Below: st.Contract.Barrier > st.Market.Spot}},
		CoverX: []float64{1, most}, CoverY: []float64{st.Contract.Barrier},
	}
	steps, applied := table.Column("steps"), table.Column("barrier")
	for colour, method := range study.Compared(st.Scenario) {
		line := chart.Series{Name: study.LineName(method, false), Colour: colour + 1}
		for i, row := range table.Rows {
			if row[0] == string(method) && row[1] == false {
				line.X, line.Y = append(line.X, steps[i]), append(line.Y, applied[i])
			}
		}
		c.Series = append(c.Series, line)
	}
	return c
}

// halfWidth is that of each of a pair, which the style sheet stacks on a narrow page.
func (st *state) halfWidth() int {
	if st.width < 860 {
		return st.width
	}
	return (st.width - 16) / 2
}

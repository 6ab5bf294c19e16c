package view

import (
	"context"
	"math"

	g "maragu.dev/gomponents"

	"trellis/app/chart"
	"trellis/app/internal/format"
	"trellis/app/internal/progress"
	"trellis/engine"
)

// Up to drawnSteps, every node and branch is drawn; past it, a heat map of about heatColumns columns.
const drawnSteps, heatColumns, heatRows = 40, 50, 44

// stride is how many steps apart the diagram's columns are.
func stride(l engine.Lattice) int {
	if l.Steps <= drawnSteps {
		return 1
	}
	return (l.Steps + heatColumns - 1) / heatColumns
}

// pending reports whether the step-through has yet to reach a step.
func (st *state) pending(l engine.Lattice, step int) bool {
	return st.Display.View == "diagram" && st.Display.Reveal > 0 && step <= l.Steps-st.Display.Reveal
}

func diagramView(ctx context.Context, st *state) (g.Node, error) {
	l, err := engine.Describe(st.Problem)
	if err != nil {
		return nil, err
	}
	columns, err := remember(st, "diagram", "", func() ([][]chart.Node, error) { return diagramColumns(progress.Between(ctx, 0, 0.6), st, l) })
	if err != nil {
		return nil, err
	}
	table, err := latticeTable(progress.Between(ctx, 0.6, 0.8), st, l)
	if err != nil {
		return nil, err
	}
	panel, err := nodePanel(progress.Between(ctx, 0.8, 1), st, l)
	d := chart.Diagram{Title: "The lattice", Heat: l.Steps > drawnSteps, Marks: contractMarks(st.Contract)}
	if d.Heat {
		d.Title = "The option's value across the likely part of the lattice"
	}
	for c, column := range columns {
		drawn := make([]chart.Node, len(column))
		for i, n := range column {
			n.Pending, n.Chosen = st.pending(l, n.Step), n.Step == st.Display.Node.Step && n.Level == st.Display.Node.Level
			drawn[i] = labelNode(st, n, d.Heat)
			if d.Heat && (c%2 != 0 || i%2 != 0) {
				drawn[i].Reading = ""
			}
		}
		d.Columns = append(d.Columns, drawn)
	}
	return el("div", attrs("id", "view-diagram"), stepThrough(st, l), el("div.pair", plot("lattice", d.SVG(st.halfWidth())), table), panel), err
}

func labelNode(st *state, n chart.Node, sampled bool) chart.Node {
	value := cellMoney(n.Value, st, 4)
	if n.Pending {
		value = "?"
	}
	n.Labels = []string{cellMoney(n.Spot, st, 2), value, format.Percent(n.Chance, 2)}
	n.Reading = "Step " + itoa(n.Step) + " · asset " + n.Labels[0] + " $ · value " + value + " $"
	if !sampled {
		n.Reading += " · chance " + n.Labels[2]
	}
	if n.Exercised && !n.Pending {
		n.Reading += " · exercise early"
	}
	if n.Dead {
		n.Reading += " · past the barrier"
	}
	return n
}

func diagramColumns(ctx context.Context, st *state, l engine.Lattice) ([][]chart.Node, error) {
	w := engine.Window{LastStep: l.Steps, Low: -l.Steps, High: l.Steps}
	if l.Steps > drawnSteps {
		// Three and a half deviations on each side of the mean's path.
		steps, tilt := float64(l.Steps), l.ProbUp-l.ProbDown
		reach := 3.5*math.Sqrt(steps*max(l.ProbUp+l.ProbDown-tilt*tilt, 0)) + 2
		w.Low, w.High = int(min(steps*tilt, 0)-reach), int(max(steps*tilt, 0)+reach)
		w.EveryStep, w.EveryNode = stride(l), (w.High-w.Low)*(l.Branches-1)/2/heatRows+1
	}
	nodes, err := engine.Nodes(ctx, st.Problem, w)
	var columns [][]chart.Node
	chances := map[int]float64{}
	for i, n := range nodes {
		if i == 0 || n.Step != nodes[i-1].Step {
			columns = append(columns, nil)
			clear(chances)
			if l.Steps <= drawnSteps && err == nil {
				var outcomes []engine.Outcome
				outcomes, err = engine.Distribution(progress.Between(ctx, 1, 1), st.Problem, n.Step)
				for _, o := range outcomes {
					chances[o.Level] = o.Chance
				}
			}
		}
		last := &columns[len(columns)-1]
		*last = append(*last, chart.Node{
			Step: n.Step, Level: n.Level, Time: float64(n.Step) * l.Dt, Spot: n.Spot, Value: n.Value, Chance: chances[n.Level], Exercised: n.Exercised, Dead: n.Knocked,
		})
	}
	return columns, err
}

func stepThrough(st *state, l engine.Lattice) g.Node {
	front := l.Steps + 1 - st.Display.Reveal
	status := "Watch the values fill in from expiry."
	switch {
	case st.Display.Reveal == 0:
	case front >= l.Steps:
		status = "At expiry, each node is worth its payoff."
	case front > 0:
		status = "Step " + format.Count(front) + ": each node is worked out from those it leads to."
	default:
		status = "The root's value is the price."
	}
	return el("div.toolbar screen", attrs("role", "group", "aria-label", "Step through the backward induction"),
		button("Play", attrs("id", "play")),
		button("Step", attrs("id", "induct"), edit("induct", ""), flag("data-done", st.Display.Reveal > l.Steps)),
		button("Show all", edit("reveal", ""), g.If(st.Display.Reveal == 0, attrs("aria-disabled", "true"))),
		el("span.help", attrs("role", "status"), text(status)),
	)
}

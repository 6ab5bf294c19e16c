package views

import (
	"context"
	"math"
	"strconv"

	g "maragu.dev/gomponents"

	"trellis/app/chart"
	"trellis/app/internal/format"
	"trellis/app/internal/progress"
	"trellis/app/internal/state"
	"trellis/app/internal/ui"
	"trellis/app/scenario"
	"trellis/engine"
)

// The diagram is the whole lattice beside the table, with a step-through of the backward induction.
var diagramView = View{
	Name: "diagram", Study: latticeStudy, draw: drawDiagram, act: induct,
	columns: func(room state.Room) int { return room.HalfColumns },
}

// Up to drawnSteps, every node and branch is drawn. Past it there is a heat map
// of about these columns and rows, which reaches so many deviations from the mean's path.
const drawnSteps, heatColumns, heatRows, heatDeviations = 40, 50, 44, 3.5

// stride is how many steps apart the diagram's columns are.
func stride(l engine.Lattice) int {
	if l.Steps <= drawnSteps {
		return 1
	}
	return (l.Steps + heatColumns - 1) / heatColumns
}

// front is the earliest step that has its values.
func front(st *state.Page, l engine.Lattice) int {
	if st.Display.Reveal == 0 {
		return 0
	}
	return max(l.Steps+1-st.Display.Reveal, 0)
}

// induct works one more column of the step-through, or the first again after the last.
func induct(c *cursor, action state.Edit) {
	if action.Name != "induct" {
		return
	}
	step := c.Steps
	if now := front(c.st, c.Lattice); now > 0 {
		step = (now - 1) / stride(c.Lattice) * stride(c.Lattice)
	}
	c.st.Display.Reveal = c.Steps + 1 - step
	c.st.Set("reveal", strconv.Itoa(c.st.Display.Reveal), "")
	c.choose(step, c.node.Level)
}

func drawDiagram(ctx context.Context, st *state.Page) (g.Node, error) {
	const parts = 5 // of which the diagram takes three
	l, err := engine.Describe(st.Problem)
	if err != nil {
		return nil, err
	}
	picture, err := drawTree(progress.Between(ctx, 0, 3.0/parts), st, l)
	if err != nil {
		return nil, err
	}
	table, err := latticeTable{newWindow(st, l, st.Room.HalfColumns), st, front(st, l)}.draw(progress.Part(ctx, 3, parts))
	if err != nil {
		return nil, err
	}
	panel, err := nodePanel(progress.Part(ctx, 4, parts), st, l)
	pair := ui.El("div.pair", picture, table)
	return ui.El("div", ui.Attrs("id", "view-diagram"), stepThrough(st, l), pair, panel), err
}

func drawTree(ctx context.Context, st *state.Page, l engine.Lattice) (g.Node, error) {
	if l.Split {
		return drawFan(ctx, st, l, st.Room.HalfWidth, front(st, l))
	}
	columns, err := state.Remember(st.Memory, "diagram", "", func() ([][]chart.Node, error) {
		return diagramColumns(ctx, st.Problem, l)
	})
	if err != nil {
		return nil, err
	}
	return plot("lattice", diagram(st, l, columns).SVG(st.Room.HalfWidth)), nil
}

func diagram(st *state.Page, l engine.Lattice, columns [][]chart.Node) chart.Diagram {
	d := chart.Diagram{Title: "The lattice", Heat: l.Steps > drawnSteps, Linear: l.Additive}
	if d.Heat {
		d.Title = "The option's value across the likely part of the lattice"
	}
	for _, level := range st.Traits.Levels {
		if key, _ := scenario.Lookup(level.Field); *key.Number(&st.Scenario) != 0 { // a default is not worth a line
			d.Marks = append(d.Marks, chart.Mark{Label: key.Label, At: level.Price, Below: level.Price < st.Contract.Strike})
		}
	}
	for c, column := range columns {
		drawn := make([]chart.Node, len(column))
		for i, n := range column {
			n.Pending, n.Chosen = n.Step < front(st, l), st.Display.Node == scenario.Place{Step: n.Step, Level: n.Level}
			if drawn[i] = labelNode(st, n, d.Heat); d.Heat && (c%2 != 0 || i%2 != 0) {
				drawn[i].Reading = ""
			}
		}
		d.Columns = append(d.Columns, drawn)
	}
	return d
}

func labelNode(st *state.Page, n chart.Node, sampled bool) chart.Node {
	value := cellMoney(st, n.Value, 4)
	if n.Pending {
		value = "?"
	}
	n.Labels = []string{cellMoney(st, n.Spot, 2), value, format.Percent(n.Chance, 2)}
	n.Reading = "Step " + strconv.Itoa(n.Step) + " · asset " + n.Labels[0] + " $ · value " + value + " $"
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

// drawnPart is the whole of a small lattice, and a sample of a large one's likely part.
func drawnPart(l engine.Lattice) engine.Window {
	w := engine.Window{LastStep: l.Steps, Low: -l.Steps, High: l.Steps}
	if l.Steps > drawnSteps {
		steps, tilt := float64(l.Steps), l.ProbUp-l.ProbDown
		reach := heatDeviations*math.Sqrt(steps*max(l.ProbUp+l.ProbDown-tilt*tilt, 0)) + 2
		w.Low, w.High = int(min(steps*tilt, 0)-reach), int(max(steps*tilt, 0)+reach)
		w.EveryStep, w.EveryNode = stride(l), (w.High-w.Low)*(l.Branches-1)/2/heatRows+1
	}
	return w
}

func diagramColumns(ctx context.Context, p engine.Problem, l engine.Lattice) (columns [][]chart.Node, err error) {
	nodes, err := engine.Nodes(ctx, p, drawnPart(l))
	var chances map[int]float64
	for i, n := range nodes {
		if first := i == 0 || n.Step != nodes[i-1].Step; first {
			if columns = append(columns, nil); l.Steps <= drawnSteps && err == nil {
				chances, err = chancesByLevel(progress.End(ctx), p, n.Step)
			}
		}
		last := &columns[len(columns)-1]
		*last = append(*last, chart.Node{
			Step: n.Step, Level: n.Level, Time: float64(n.Step) * l.Dt, Spot: n.Spot, Value: n.Value,
			Chance: chances[n.Level], Exercised: n.Exercised, Dead: n.Knocked,
		})
	}
	return columns, err
}

func chancesByLevel(ctx context.Context, p engine.Problem, step int) (map[int]float64, error) {
	outcomes, err := engine.Distribution(ctx, p, step)
	chances := map[int]float64{}
	for _, o := range outcomes {
		chances[o.Level] = o.Chance
	}
	return chances, err
}

func stepThrough(st *state.Page, l engine.Lattice) g.Node {
	var status string
	switch step := front(st, l); {
	case st.Display.Reveal == 0:
		status = "Watch the values fill in from expiry."
	case step == l.Steps:
		status = "At expiry, each node is worth its payoff."
	case step > 0:
		status = "Step " + format.Count(step) + ": each node is worked out from those it leads to."
	case st.Traits.Reference || st.Settings.Refine:
		status = "The root's value is this lattice's price. The one above aims at the limit of many steps, and so differs."
	default:
		status = "The root's value is the price."
	}
	return ui.El("div.toolbar screen", ui.Attrs("role", "group", "aria-label", "Step through the backward induction"),
		ui.Button("Play", ui.Attrs("id", "play")),
		ui.Button("Step", ui.Attrs("id", "induct"), ui.Edit("induct", ""), ui.Flag("data-done", st.Display.Reveal > l.Steps)),
		ui.Button("Show all", ui.Edit("reveal", ""), ui.Stuck(st.Display.Reveal == 0)),
		ui.El("span.help", ui.Attrs("role", "status"), ui.Text(status)),
	)
}

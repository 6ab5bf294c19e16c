package views

import (
	"context"

	g "maragu.dev/gomponents"

	"trellis/app/chart"
	"trellis/app/internal/format"
	"trellis/app/internal/state"
	"trellis/engine"
)

// The drawing of a tree that does not recombine has at most this many nodes in a step, and this many steps.
const mostInFan, mostFanSteps = 32, 8

// drawFan draws the first steps of a lattice that is split. Those before a given one have no values yet.
func drawFan(ctx context.Context, st *state.Page, l engine.Lattice, width, unworked int) (g.Node, error) {
	forks, err := state.Remember(st.Memory, "forks", "", func() ([]engine.Fork, error) {
		return engine.Forks(ctx, st.Problem, mostFanSteps)
	})
	if err != nil {
		return nil, err
	}
	counts := map[int]int{}
	for _, f := range forks {
		counts[f.Step]++
	}
	last := min(l.Steps, mostFanSteps, width/chart.FanColumn-1)
	for counts[last] > mostInFan {
		last--
	}
	fan := chart.Fan{Title: "The branches split. Each node: asset price, option value and path"}
	if last < l.Steps {
		fan.Title += " (the first " + format.Plural(last, "step") + ")"
	}
	for _, f := range forks {
		if f.Step > last {
			break
		} else if f.Step == last {
			f.Next = nil
		}
		fan.Nodes, fan.Next = append(fan.Nodes, fanNode(st, f, f.Step < unworked)), append(fan.Next, f.Next)
	}
	return plot("tree", fan.SVG(width)), nil
}

func fanNode(st *state.Page, f engine.Fork, pending bool) chart.Node {
	n := labelNode(st, chart.Node{
		Step: f.Step, Level: f.Level, Spot: f.Spot, Value: f.Value, Exercised: f.Exercised,
		Pending: pending, Chosen: placeOf(f.Node) == st.Display.Node,
	}, true)
	if n.Labels[2] = f.Path; f.Path != "" {
		n.Reading += " · path " + f.Path
	}
	if f.After != f.Spot {
		n.Labels[2] = "↘ " + cellMoney(st, f.After, 2)
		n.Reading += " · after the dividend " + cellMoney(st, f.After, 2) + " $"
	}
	return n
}

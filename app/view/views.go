package view

import (
	"cmp"
	"context"
	"maps"
	"time"

	g "maragu.dev/gomponents"

	"trellis/app/internal/study"
	"trellis/app/scenario"
	"trellis/app/sheet"
)

// A picture is a view that draws a study's table.
type picture struct {
	controls func(*state) g.Node // stay in place even when the study is refused
	draw     func(*state, sheet.Table) g.Node
}

var pictures = map[string]picture{
	"convergence":  {convergenceControls, convergenceCharts},
	"curve":        {nil, curveChart},
	"boundary":     {nil, boundaryChart},
	"sensitivity":  {sensitivityControls, sensitivityChart},
	"distribution": {distributionControls, distributionChart},
	"smile":        {nil, smileChart},
	"paper":        {nil, paperTable},
}

func drawView(ctx context.Context, st *state, _ study.Quote) (g.Node, error) {
	switch st.Display.View {
	case "lattice":
		return latticeView(ctx, st)
	case "diagram":
		return diagramView(ctx, st)
	case "batch":
		return batchView(ctx, st)
	case "fit":
		return fitView(ctx, st)
	}
	p := pictures[st.Display.View]
	frame := func(body g.Node) g.Node {
		return el("div", attrs("id", "view-"+st.Display.View), g.Iff(p.controls != nil, func() g.Node { return p.controls(st) }), el("div", body))
	}
	// A slow study is drawn as it grows, at a pace that leaves most of the time for the work.
	due := time.Now().Add(120 * time.Millisecond)
	table, err := st.table(ctx, func(sofar sheet.Table) {
		if began := time.Now(); began.After(due) && len(sofar.Rows) > 0 && ctx.Err() == nil {
			st.paint("view", frame(p.draw(st, sofar)))
			due = time.Now().Add(max(200*time.Millisecond, 4*time.Since(began)))
		}
	})
	if message, refused := refusal(err); refused {
		return frame(say("p.empty", message)), nil
	} else if err != nil {
		return nil, err
	}
	return frame(p.draw(st, table)), nil
}

// studied returns the scenario as the view's study should see it.
func (st *state) studied() scenario.Scenario {
	s := st.Scenario
	s.Display.MaxSteps = cmp.Or(s.Display.MaxSteps, max(study.MaxSteps(s), 100))
	return s
}

func (st *state) table(ctx context.Context, show func(sheet.Table)) (sheet.Table, error) {
	options := maps.Clone(st.used)
	delete(options, "page")
	delete(options, "greeks")
	return remember(st, "table", options.Link(), func() (sheet.Table, error) {
		return study.ByView[st.Display.View](ctx, st.studied(), show)
	})
}

func tabs(st *state) g.Node {
	key, _ := scenario.Lookup("view")
	return g.Map(key.Choices, func(choice scenario.Choice) g.Node {
		return button(choice.Label, edit("view", choice.Value), g.If(choice.Value == st.Display.View, attrs("aria-current", "page")))
	})
}

package view

import (
	"context"

	g "maragu.dev/gomponents"

	"trellis/app/scenario"
)

func drawView(ctx context.Context, st *state) (g.Node, error) {
	return latticeView(ctx, st)
}

func tabs(st *state) g.Node {
	key, _ := scenario.Lookup("view")
	return g.Map(key.Choices, func(choice scenario.Choice) g.Node {
		return button(choice.Label, edit("view", choice.Value), g.If(choice.Value == st.Display.View, attrs("aria-current", "page")))
	})
}

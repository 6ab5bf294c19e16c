package view

import (
	"context"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
)

// Body returns the page's body with the opening example already drawn, so that
// there is something to read before the WebAssembly arrives.
func Body(ctx context.Context) (string, error) {
	request := Request{Open: true, Width: 882}
	drawn := map[any]string{}
	err := new(Session).update(ctx, request, func(frame format.Object) {
		if frame[0].Name == "region" {
			drawn[frame[0].Value], _ = frame[1].Value.(string)
		}
	})
	region := func(name, id string, more ...string) g.Node {
		return el(name, attrs("id", id), attrs(more...), g.Raw(drawn[id]))
	}
	return render(g.Group{
		el("header",
			el("h1", logo(), text("Trellis")),
			say("p.tagline", "Option prices, and the lattice behind them"),
			el("div.actions",
				button("Install", attrs("id", "install"), flag("hidden", true)),
				// The page's script enables these.
				button("Examples", attrs("data-dialog", "examples"), flag("disabled", true)),
				button("Saved", attrs("id", "open-saved"), flag("disabled", true)),
				button("Share", attrs("id", "open-share"), flag("disabled", true))),
			el("a", attrs("id", "new-tab", "href", "#", "target", "_blank", "rel", "noopener"), text("Open in a new tab")),
		),
		el("progress", attrs("id", "progress", "max", "1", "aria-label", "Progress"), flag("hidden", true)),
		button("Stop calculating", attrs("id", "stop"), flag("hidden", true)),
		el("main",
			el("div.messages",
				el("noscript", say("p.failure", "Trellis needs JavaScript and WebAssembly to calculate. Below is only the opening example.")),
				el("p.failure", attrs("id", "failure", "role", "alert"), flag("hidden", true)),
				loading(),
				updateOffer(),
				region("div", "notices", "role", "status"),
			),
			el("section.summary", attrs("aria-label", "Results"), region("div", "results"), region("div", "greeks"), region("div", "step")),
			form(newState(request)),
			el("div.stage",
				region("nav", "tabs", "aria-label", "Views"),
				region("section", "view", "aria-label", "View"),
			),
		),
		footer(),
		dialogs(),
	}), err
}

func loading() g.Node {
	return el("div", attrs("id", "loading"),
		el("label", attrs("for", "loaded"), text("Loading the calculator… "), el("span", attrs("id", "loaded-share"))),
		el("progress", attrs("id", "loaded", "max", "1")))
}

func footer() g.Node {
	return el("footer",
		say("p", "Everything is computed in this browser; nothing you enter leaves it. "+
			"After Langat, Mwaniki and Kiprop, “Pricing Options Using Trinomial Lattice Method” (2019)."),
		el("p", attrs("id", "offline-status", "role", "status")),
		el("p", attrs("id", "home-screen"), flag("hidden", true),
			text("To install Trellis, tap Safari's Share button and then Add to Home Screen.")),
		el("div", el("a", attrs("href", "notices.txt"), text("Licences"))))
}

func logo() g.Node {
	return el("svg", attrs("viewBox", "0 0 24 24", "width", "26", "height", "26", "aria-hidden", "true"),
		el("path", attrs("d", "M4 12 19 4M4 12h15M4 12l15 8")),
		g.Map([][2]string{{"4", "12"}, {"19", "4"}, {"19", "12"}, {"19", "20"}}, func(at [2]string) g.Node {
			return el("circle", attrs("cx", at[0], "cy", at[1], "r", "2.6"))
		}),
	)
}

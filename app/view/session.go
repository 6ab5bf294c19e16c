// Package view turns a scenario into the page's HTML. It makes no browser
// calls, so the same components run in WebAssembly, in the site builder and in
// tests.
package view

import (
	"context"
	"errors"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/app/internal/pace"
	"trellis/app/internal/study"
	"trellis/app/scenario"
	"trellis/engine"
)

// A Request asks for the page to be brought up to date.
type Request struct {
	// Open says that Link is an address's fragment, which fills the form.
	// Otherwise it is the state that the last frame gave.
	Open  bool
	Link  string
	Edits []Edit // in order, since Link
	Width int    // of the view, in pixels
}

// An Edit is a control's name and what it now holds, or an action and its argument.
type Edit struct{ Name, Value string }

// A Session serves one page, one request at a time.
type Session struct{ memory memory }

// Update answers a request with frames, each a JSON object that the page
// script applies as it comes. It stops early if the context ends.
func (s *Session) Update(ctx context.Context, request Request, emit func(frame string)) error {
	return s.update(ctx, request, func(frame format.Object) { emit(format.JSON(frame)) })
}

func (s *Session) update(ctx context.Context, request Request, emit func(format.Object)) error {
	st := newState(request)
	st.memory = &s.memory
	st.memory.focus(st.pricedKey())
	st.placeWindow()
	emit(st.frame())
	paint := func(id string, node g.Node) {
		emit(format.Object{{Name: "region", Value: id}, {Name: "html", Value: render(node)}})
	}
	st.paint = paint
	paint("notices", notes("notice", st.notices))
	paint("tabs", tabs(st))

	var quote study.Comparison
	if st.faults == nil {
		var err error
		quote, err = remember(st, "price", "", func() (study.Comparison, error) { return study.Compare(pace.Between(ctx, 0, 0.4), st.Scenario) })
		var fault *engine.InputError
		if errors.As(err, &fault) {
			st.faults = scenario.Errors{fault}
		} else if err != nil {
			return err
		}
	}
	emit(st.errorFrame())
	if st.faults != nil {
		paint("results", noResults(st))
		paint("step", nil)
		paint("greeks", nil)
		paint("view", say("p.empty", "Nothing to show until the inputs can be priced."))
		return nil
	}
	st.Problem = quote.Scenario.Problem // now with any implied volatility
	paint("results", results(st, quote))
	paint("step", stepFigures(quote.Quote))
	for i, part := range []struct {
		id   string
		draw func(context.Context, *state) (g.Node, error)
	}{{"greeks", greeks}, {"view", drawView}} {
		node, err := part.draw(pace.Part(pace.Between(ctx, 0.4, 1), i, 2), st)
		if message, refused := refusal(err); refused {
			node = say("p.empty", message)
		} else if err != nil {
			return err
		}
		paint(part.id, node)
	}
	return nil
}

// frame is the first answer to a request: the new state, and the form's shape.
func (st *state) frame() format.Object {
	var fields, frame format.Object
	for _, key := range scenario.Keys() {
		var field format.Object
		access := st.access(key)
		field.Set("hidden", access == hidden)
		field.Set("locked", access == locked)
		if st.opened || key.Name == valuationDate && st.ValuationDate != "" {
			value := key.ToForm(st.values[key.Name])
			field.Set("value", value)
			field.Set("reveal", value != key.ToForm("") && value != key.Default)
		}
		fields.Set(key.Name, field)
	}
	frame.Set("state", st.values.Link())
	frame.Set("link", st.shared().Link())
	frame.Set("fullLink", st.fullLink().Link())
	frame.Set("embed", st.Display.Embed)
	frame.Set("fields", fields)
	return frame
}

func (st *state) errorFrame() format.Object {
	var messages format.Object
	for _, fault := range st.faults {
		messages.Set(fault.Field, st.fault(fault.Field))
	}
	return format.Object{{Name: "errors", Value: messages}}
}

// refusal returns the message for the user, if err is a refusal of the input.
func refusal(err error) (message string, refused bool) {
	var fault *engine.InputError
	if !errors.As(err, &fault) {
		return "", false
	}
	return describeFault(fault), true
}

func describeFault(fault *engine.InputError) string {
	label := fault.Field
	if key, known := scenario.Lookup(fault.Field); known {
		label = key.Label
	}
	return label + ": " + fault.Message + "."
}

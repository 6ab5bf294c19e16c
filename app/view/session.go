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

// A Session serves one page, one request at a time. It remembers the last
// price, so that looking around the lattice does not compute it again.
type Session struct {
	key       string
	quote     study.Quote
	reference *engine.Result
}

// Update answers a request with frames, each a JSON object that the page
// script applies as it comes. It stops early if the context ends.
func (s *Session) Update(ctx context.Context, request Request, emit func(frame string)) error {
	return s.update(ctx, request, func(frame format.Object) { emit(format.JSON(frame)) })
}

func (s *Session) update(ctx context.Context, request Request, emit func(format.Object)) error {
	st := newState(request)
	st.placeWindow()
	emit(st.frame())
	paint := func(id string, node g.Node) {
		emit(format.Object{{Name: "region", Value: id}, {Name: "html", Value: render(node)}})
	}
	paint("notices", notes("notice", st.notices))
	paint("tabs", tabs(st))

	if st.faults == nil {
		var fault *engine.InputError
		if err := s.price(pace.Between(ctx, 0, 0.4), st); errors.As(err, &fault) {
			st.faults = scenario.Errors{fault}
		} else if err != nil {
			return err
		}
	}
	emit(st.errorFrame())
	if st.faults != nil {
		paint("results", noResults(st))
		paint("step", nil)
		paint("view", say("p.empty", "Nothing to show until the inputs can be priced."))
		return nil
	}
	paint("results", results(s.quote, s.reference))
	paint("step", stepFigures(st, s.quote))

	node, err := drawView(pace.Between(ctx, 0.4, 1), st)
	if message, refused := refusal(err); refused {
		node = say("p.empty", message)
	} else if err != nil {
		return err
	}
	paint("view", node)
	return nil
}

func (s *Session) price(ctx context.Context, st *state) error {
	key := st.pricedKey()
	if key == s.key {
		return nil
	}
	quote, err := study.Price(pace.Between(ctx, 0, 0.8), st.Scenario)
	if err != nil {
		return err
	}
	var reference *engine.Result
	if quote.WantsReference() {
		if result, err := study.Reference(pace.Between(ctx, 0.8, 1), st.Problem); err == nil {
			reference = &result
		} else if ctx.Err() != nil {
			return err
		}
	}
	*s = Session{key, quote, reference}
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
		if st.opened {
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

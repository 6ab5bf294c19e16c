// Package view turns a scenario into the page's HTML. It makes no browser
// calls, so the same components run in WebAssembly, in the site builder and in
// tests.
package view

import (
	"context"
	"errors"
	"slices"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/app/internal/progress"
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
	// CommaKeypad says that the only decimal mark that the user can type is a comma, so 1,125 has one meaning.
	CommaKeypad bool
}

// An Edit is a control's name and what it now holds, or an action and its argument.
type Edit struct{ Name, Value string }

// A Session serves one page, one request at a time.
type Session struct {
	memory, lasting memory
	files           map[string]file // by view
	loads           int
}

// begin returns the state of a request.
func (s *Session) begin(request Request) *state {
	st := newState(request)
	st.memory, st.lasting, st.files = &s.memory, &s.lasting, s.files
	st.lasting.focus("")
	return st
}

// Update answers a request with frames, each a JSON object that the page
// script applies as it comes. It stops early if the context ends.
func (s *Session) Update(ctx context.Context, request Request, emit func(frame string)) error {
	return s.update(ctx, request, func(frame format.Object) { emit(format.JSON(frame)) })
}

func (s *Session) update(ctx context.Context, request Request, emit func(format.Object)) error {
	st := s.begin(request)
	st.memory.focus(st.pricedKey())
	st.placeWindow()
	emit(st.frame())
	paint := func(id string, node g.Node) {
		emit(format.Object{{Name: "region", Value: id}, {Name: "html", Value: render(node)}})
	}
	st.paint = paint
	paint("notices", notes("notice", st.notices))
	paint("tabs", tabs(st))

	var quote study.Quote
	if st.faults == nil {
		var err error
		quote, err = remember(st, "price", "", func() (study.Quote, error) { return study.Price(progress.Between(ctx, 0, 0.3), st.Scenario) })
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
	st.Problem, st.Premium = quote.Scenario.Problem, nil // now with any implied volatility
	// The price goes first, since its reference may take longer.
	paint("results", results(st, study.Comparison{Quote: quote}, quote.Comparable()))
	paint("step", stepFigures(quote))
	shares := []float64{0.3, 0.35, 0.35, 1}
	if st.showGreeks {
		shares[2] = 0.7
	}
	for i, part := range []struct {
		id   string
		draw func(context.Context, *state, study.Quote) (g.Node, error)
	}{{"results", compared}, {"greeks", greeks}, {"view", drawView}} {
		node, err := part.draw(progress.Between(ctx, shares[i], shares[i+1]), st, quote)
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
		if st.opened || slices.Contains(st.filled, key.Name) {
			value := key.ToForm(st.values[key.Name])
			if key.Name == "exercise" && st.values[key.Name] == "" {
				value = string(exerciseOf(st.Contract))
			}
			field.Set("value", value)
			field.Set("reveal", value != key.ToForm("") && value != key.Default)
		}
		fields.Set(key.Name, field)
	}
	frame.Set("state", st.values.Link())
	shared := st.shared()
	frame.Set("link", shared.Link())
	frame.Set("fullLink", unrestricted(shared).Link())
	frame.Set("embed", st.Display.Embed)
	frame.Set("fields", fields)
	return frame
}

func (st *state) errorFrame() format.Object {
	var messages format.Object
	for _, fault := range st.faults {
		messages.Set(fault.Field, capital(fault.Message)+".")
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

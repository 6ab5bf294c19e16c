package view

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	g "maragu.dev/gomponents"

	"trellis/app/internal/calendar"
	"trellis/app/scenario"
	"trellis/engine"
)

// example is the paper's put. It fills in whatever a link leaves out, so
// changing it would change what old links mean.
var example = scenario.Values{
	"type": "put", "spot": "100", "strike": "110", "rate": "0.05", "vol": "0.25", "expiry": "0.5", "steps": "26",
}

const valuationDate = "valuation-date"

// A state is the page as one request leaves it.
type state struct {
	scenario.Scenario
	values     scenario.Values // all that was typed, in fields now hidden too
	used       scenario.Values // those that apply
	faults     scenario.Errors
	notices    []string // about the link
	hints      []string // at other readings of what was typed
	actions    []Edit
	memory     *memory // of this scenario's results
	lasting    *memory // of those that outlast it
	files      map[string]file
	paint      func(region string, node g.Node) // sends a frame at once
	filled     []string                         // the fields that were given a value for the user
	chose      bool                             // whether a menu in the form was just changed
	showGreeks bool
	opened     bool // from an address, not by an edit
	width      int
}

func newState(request Request) *state {
	st := &state{opened: request.Open, width: min(max(request.Width, 240), 2400)}
	if request.Open {
		var given scenario.Values
		given, st.notices = scenario.ReadLink(request.Link)
		st.values = maps.Clone(example)
		maps.Copy(st.values, given)
		defer st.noteUnused(given)
	} else {
		st.values = scenario.ReadState(request.Link)
	}
	for _, e := range request.Edits {
		if key, known := scenario.Lookup(e.Name); known {
			if request.CommaKeypad && hasKeypad(key) && strings.Count(e.Value, ",") == 1 && !strings.Contains(e.Value, ".") {
				e.Value = strings.Replace(e.Value, ",", ".", 1)
			}
			st.values[e.Name] = key.FromForm(e.Value)
			st.chose = st.chose || key.Choices != nil && !isOption(e.Name)
			if e.Name == "view" {
				delete(st.values, "page")
			} else if e.Name == "expiry" {
				st.forgetToday()
			}
		} else {
			st.actions = append(st.actions, e)
		}
	}
	st.read()
	return st
}

// forgetToday drops a valuation date that the page filled in today. Typing an
// expiry passes through a bare date, which must not keep its time of day from counting.
func (st *state) forgetToday() {
	year, month, day := time.Now().Date()
	today, _ := calendar.Of(year, int(month), day)
	if st.values[valuationDate] == today.String() && strings.Contains(st.values["expiry"], ":") {
		delete(st.values, valuationDate)
	}
}

// read parses the values that apply. An option that cannot be read is dropped
// with a notice, since it has no field at which to show a message.
func (st *state) read() {
	st.Scenario, _ = scenario.Read(st.values) // enough to tell which keys apply
	if st.chose && st.values["exercise"] == "" {
		st.filled = append(st.filled, "exercise") // its default depends on the payoff
	}
	st.used = maps.Clone(st.values)
	for _, key := range scenario.Keys() {
		if _, set := st.values[key.Name]; !st.Uses(key) {
			delete(st.used, key.Name)
		} else if !set && key.Starter != "" && st.chose {
			// Choosing a model shows a price at once, not a row of empty fields.
			st.set(key.Name, key.Starter, "")
			st.filled = append(st.filled, key.Name)
		}
	}
	var err error
	st.Scenario, err = scenario.Read(st.used)
	errors.As(err, &st.faults)
	st.hints = st.FormHints()
	st.showGreeks = st.Settings.Greeks && st.used["greeks"] != ""
	st.Settings.Greeks = false
	if given := st.values[valuationDate]; st.ValuationDate != "" && (given == "" || strings.EqualFold(given, "today")) {
		// The link keeps the day, so that it gives the same price tomorrow.
		st.set(valuationDate, st.ValuationDate, "")
		st.filled = append(st.filled, valuationDate)
	}
	st.faults = slices.DeleteFunc(st.faults, func(fault *engine.InputError) bool {
		if !isOption(fault.Field) {
			return false
		}
		st.set(fault.Field, "", "")
		st.notices = append(st.notices, "Ignored "+fault.Error()+".")
		return true
	})
	if len(st.faults) == 0 {
		st.faults = nil
	}
}

func (st *state) noteUnused(given scenario.Values) {
	for _, key := range scenario.Keys() {
		if given[key.Name] != "" && !st.Uses(key) {
			st.notices = append(st.notices, "The link's "+key.Name+" was not used: it does not apply to this contract and method.")
		}
	}
}

var options = scenario.Options()

func isOption(name string) bool {
	for i := range options {
		if options[i].Name == name {
			return true
		}
	}
	return false
}

// set stores an option, leaving it out where it is the default.
func (st *state) set(name, value, fallback string) {
	st.values[name], st.used[name] = value, value
	if value == fallback {
		delete(st.values, name)
		delete(st.used, name)
	}
}

// shared returns the values that a link needs.
func (st *state) shared() scenario.Values {
	values := maps.Clone(st.used)
	maps.DeleteFunc(values, func(name, text string) bool {
		key, _ := scenario.Lookup(name)
		if name == "exercise" && st.Contract.Payoff == engine.Russian {
			return false
		}
		return example[name] == "" && (text == "" || strings.EqualFold(text, key.Default))
	})
	return values
}

// pricedKey identifies what is priced, whatever is shown of it.
func (st *state) pricedKey() string {
	values := maps.Clone(st.used)
	maps.DeleteFunc(values, func(name, _ string) bool { return isOption(name) })
	return values.Link()
}

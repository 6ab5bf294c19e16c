package scenario

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"trellis/app/internal/format"
	"trellis/app/internal/numeral"
	"trellis/engine"
)

// Values are keys and their text. An empty text means "not given".
type Values map[string]string

// Add gives a key that may have been given already. Lists add up; of other
// texts the last wins, and the notice says so.
func (v Values) Add(name, text string) (notice string) {
	earlier, repeated := v[name]
	key, _ := Lookup(name)
	switch v[name] = text; {
	case repeated && key.kind == kindList:
		if v[name] = strings.TrimSpace(earlier + " " + text); earlier == text && text != "" {
			return name + " was given the same list twice, and both count."
		}
	case repeated && earlier != text:
		return name + " was given more than once: " + format.Quote(text) + " was used, not " + format.Quote(earlier) + "."
	}
	return ""
}

// A Scenario is values that have been read.
type Scenario struct {
	engine.Problem
	Premium       *float64  // a market price, given in place of the volatility
	Implied       []float64 // every volatility that gives the premium, once that has been solved for
	ValuationDate string    // the one given, or today's if a date needed it
	Display       Display
	Notices       []string

	today *stamp // ValuationDate
	given Values
}

// Errors are the faults in a set of values, at most one for each key.
type Errors []*engine.InputError

func (e Errors) Error() string {
	lines := make([]string, len(e))
	for i, err := range e {
		lines[i] = err.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets errors.As find the first fault.
func (e Errors) Unwrap() error { return e[0] }

// maxValue is the most bytes in one value.
const maxValue = 4000

// readingOrder has the early keys first, and with them the words that decide which other keys apply.
// It comes with each name's place in it.
var readingOrder = sync.OnceValues(func() ([]*Key, map[string]int) {
	var first, rest []*Key
	for _, table := range [][]Key{keys, options} {
		for i := range table {
			if key := &table[i]; key.early || key.kind == kindChoice && key.when == nil {
				first = append(first, key)
			} else {
				rest = append(rest, key)
			}
		}
	}
	order, places := append(first, rest...), map[string]int{}
	for i, key := range order {
		places[key.Name] = i
	}
	return order, places
})

// Read parses values. The error, if any, is an [Errors]; the scenario then
// holds what could be read. The engine checks ranges and combinations later.
func Read(values Values) (Scenario, error) {
	s := scratch.Get().(*Scenario)
	defer scratch.Put(s)
	*s = Scenario{Display: Display{View: "lattice"}, given: values}
	s.Settings.Method, s.Settings.Greeks = engine.Trinomial, true
	if s.has("up") || s.has("up-price") {
		s.Settings.Method = engine.Custom
	}
	var faults Errors
	order, places := readingOrder()
	// A batch reads millions of rows, each with few of the keys.
	const room = 128 // for as many keys as this, the texts stay on the stack
	texts, known, spaced := slices.Grow(make([]string, 0, room), len(order))[:len(order)], 0, false
	for name, text := range values {
		if place, found := places[name]; found {
			texts[place], known, spaced = text, known+1, spaced || hasSeparator(text)
		}
	}
	for i, key := range order {
		if texts[i] == "" && !key.required {
			continue
		}
		if err := s.read(key, texts[i]); err != nil {
			faults = append(faults, &engine.InputError{Field: key.Name, Message: err.Error()})
		}
	}
	if s.fillDefaults(); faults == nil && spaced {
		faults = s.joinedNumbers(values)
	}
	if known < len(values) {
		faults = append(unknownKeys(values), faults...)
	}
	if faults != nil {
		return *s, faults
	}
	return *s, nil
}

// scratch holds scenarios to read into. Making a new one for each row was a fifth of a batch's garbage.
var scratch = sync.Pool{New: func() any { return new(Scenario) }}

func (s *Scenario) read(key *Key, text string) error {
	if len(text) > maxValue {
		return format.Error(format.Quote(text), " is too long; use at most ", format.Count(maxValue), " characters")
	}
	text = numeral.Tidy(text)
	switch used := key.when == nil || key.when.holds(s); {
	case text == "" && key.Name == "expiry" && s.Market.Compounding == engine.PerStep:
		return nil
	case text == "" && used && key.required:
		return format.Error("a value is needed; use ", key.Allowed())
	case text == "":
		return nil
	case used:
		defer s.doubtBare(key, text)
		return key.set(s, text)
	case key.Name == "vol" && s.Premium != nil && !hasMoves(s):
		return format.Error(format.Quote(text),
			" is given together with a premium, which asks for the volatility; leave one of them out")
	case hasMoves(s) && (key.when == isFactors || key.when == isPrices):
		return format.Error(format.Quote(text), " mixes two ways of giving the moves; ",
			"use up and down, or else up-price and down-price")
	case key.strict:
		return format.Error(format.Quote(text), " applies only with ", key.when.words,
			"; choose that, or leave ", key.Name, " out")
	}
	s.note(key.Name + " was not used: it applies only with " + key.when.words + ".")
	return nil
}

func (s *Scenario) note(notice string) {
	if !slices.Contains(s.Notices, notice) {
		s.Notices = append(s.Notices, notice)
	}
}

// Uses reports whether the scenario has a use for a key.
func (s *Scenario) Uses(key Key) bool { return key.when == nil || key.when.holds(s) }

// Allowed says in words what values the key takes.
func (k Key) Allowed() string {
	if k.Limit != "" {
		return k.Limit
	}
	return format.List(valuesOf(k.Choices), "or")
}

func unknownKeys(values Values) Errors {
	var faults Errors
	for name := range values {
		if _, known := Lookup(name); !known {
			faults = append(faults, &engine.InputError{
				Field: name, Message: "there is no such key; check its spelling, or leave it out",
			})
		}
	}
	slices.SortFunc(faults, func(a, b *engine.InputError) int { return strings.Compare(a.Field, b.Field) })
	return faults
}

// ReadOptions is [Read] for the options alone, whatever the keys lack.
func ReadOptions(values Values) (Scenario, error) {
	s, err := Read(values)
	var faults Errors
	errors.As(err, &faults)
	faults = slices.DeleteFunc(faults, func(fault *engine.InputError) bool {
		return !slices.ContainsFunc(options, func(key Key) bool { return key.Name == fault.Field })
	})
	if len(faults) > 0 {
		return s, faults
	}
	return s, nil
}

// Check parses one key's text, whatever the other keys are.
func (k Key) Check(text string) error {
	if text = numeral.Tidy(text); text == "" {
		return nil
	}
	s := Scenario{ValuationDate: "long ago", today: &stamp{day: -1 << 20}}
	if err := k.set(&s, text); err != nil {
		return &engine.InputError{Field: k.Name, Message: err.Error()}
	}
	return nil
}

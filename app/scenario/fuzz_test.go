package scenario

import (
	"errors"
	"maps"
	"math"
	"testing"

	"trellis/engine"
)

// FuzzValue gives any text to any key.
func FuzzValue(f *testing.F) {
	for i, seed := range []string{
		"1,000.5", "−2,5 %", "5/12", "2027-03-19", "0.25:1.5, 3m : 2", "1e-400", "Down Out", "3:-1",
	} {
		f.Add(uint8(i*3), seed)
	}
	all := append(Keys(), Options()...)
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		key := all[int(which)%len(all)]
		var s Scenario
		if err := key.Check(text); err != nil && !errors.As(err, new(*engine.InputError)) {
			t.Fatal(err)
		} else if at := key.Number(&s); at != nil && text != "" && key.set(&s, text) == nil && math.IsNaN(*at) {
			t.Fatalf("%s=%q is NaN", key.Name, text)
		}
		// What the page shows of a value must mean the same when typed back.
		stored := key.FromForm(text)
		if key.Check(stored) == nil && key.Check(key.FromForm(key.ToForm(stored))) != nil && key.Default == "" {
			t.Fatalf("%s=%q does not survive the form", key.Name, text)
		}
	})
}

func FuzzLink(f *testing.F) {
	f.Add("#type=put&amp;spot=1e+2&vol=25%&dividends=0.2:1+0.4:1&x=%E0%A4")
	f.Fuzz(func(t *testing.T, link string) {
		values, _ := ReadLink(link)
		if again := ReadState(values.Link()); !maps.Equal(values, again) {
			t.Fatalf("%v came back as %v", values, again)
		}
		if _, err := Read(values); err != nil && !errors.As(err, new(Errors)) {
			t.Fatal(err)
		}
	})
}

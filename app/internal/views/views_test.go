package views

import (
	"math"
	"slices"
	"strings"
	"testing"

	"trellis/app/internal/state"
	"trellis/app/internal/ui"
	"trellis/app/scenario"
	"trellis/app/sheet"
)

func build(t *testing.T, view, link string) sheet.Table {
	t.Helper()
	values, _ := scenario.ReadLink("type=put&spot=100&strike=110&rate=0.05&vol=0.25&expiry=0.5&steps=26&greeks=false&" +
		link)
	s, err := scenario.Read(values)
	if err != nil {
		t.Fatal(err)
	}
	table, err := Find(view).Study(t.Context(), s, func(sheet.Table) {})
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func agree(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// draw returns a view's HTML, as the page would have it after some edits.
func draw(t *testing.T, files *Files, link string, edits ...state.Edit) string {
	t.Helper()
	st := state.New(state.Request{Open: true, Link: link, Edits: edits})
	Of(st).Act(st)
	node, err := files.Draw(t.Context(), st)
	if err != nil {
		t.Fatal(err)
	}
	return ui.Render(node)
}

func holds(t *testing.T, html string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(html, phrase) {
			t.Errorf("%q is not in %.600s", phrase, html)
		}
	}
}

func TestTheVocabularyNamesEveryView(t *testing.T) {
	key, _ := scenario.Lookup("view")
	if !slices.EqualFunc(key.Choices, All, func(c scenario.Choice, v *View) bool { return c.Value == v.Name }) {
		t.Errorf("the key has %v", key.Choices)
	}
}

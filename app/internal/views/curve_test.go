package views

import (
	"strings"
	"testing"
)

func TestOnlyADividendThatCountsGetsANote(t *testing.T) {
	for link, want := range map[string]bool{
		"dividends=0.25:1": true, "dividends=0.5:1": true,
		"dividends=0.25:0": false, "dividends=0:1": false, "dividends=2:1": false,
		"dividends=0.25:1&dividend-model=escrowed": false,
	} {
		for _, view := range []string{"curve", "distribution"} {
			notes := strings.Join(build(t, view, link+"&steps=2").Notes, " ")
			if strings.Contains(notes, "cash dividend") != want {
				t.Errorf("%s with %s: want a dividend note %v, got %q", view, link, want, notes)
			}
		}
	}
}

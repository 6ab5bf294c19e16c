package views

import (
	"strings"
	"testing"

	"trellis/app/internal/state"
)

func TestALargeLatticeBecomesAHeatMapThatStepsByItsColumns(t *testing.T) {
	step := state.Edit{Name: "induct"}
	holds(t, draw(t, new(Files), "view=diagram&steps=500", step, step), "the likely part of the lattice", "Step 490: each")
	holds(t, draw(t, new(Files), "view=diagram&steps=5", step, step), "Step 4: each")
}

func TestTheTimeAxisHasTicksFromTodayToExpiryOnly(t *testing.T) {
	html := draw(t, new(Files), "view=diagram&expiry=2&steps=2&up=1.2&down=0.8")
	if !strings.Contains(html, ">2</text>") || strings.Contains(html, ">-0.5<") || strings.Contains(html, ">2.5<") {
		t.Error(html)
	}
}

func TestARootThatIsNotThePriceSaysWhy(t *testing.T) {
	html := draw(t, new(Files), "view=diagram&payoff=russian&refine=true&steps=4&reveal=5")
	holds(t, html, "aims at the limit of many steps, and so differs", "This is the plain lattice")
}

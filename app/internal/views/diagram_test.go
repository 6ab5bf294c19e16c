package views

import (
	"testing"

	"trellis/app/internal/state"
)

func TestALargeLatticeBecomesAHeatMapThatStepsByItsColumns(t *testing.T) {
	step := state.Edit{Name: "induct"}
	holds(t, draw(t, new(Files), "view=diagram&steps=500", step, step), "the likely part of the lattice", "Step 490: each")
	holds(t, draw(t, new(Files), "view=diagram&steps=5", step, step), "Step 4: each")
}

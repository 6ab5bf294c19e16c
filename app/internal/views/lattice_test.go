package views

import (
	"strings"
	"testing"

	"trellis/app/internal/state"
	"trellis/app/internal/ui"
)

func TestTheLatticeListsEveryNodeFromTheRoot(t *testing.T) {
	table := build(t, "lattice", "")
	if len(table.Rows) != 27*27 {
		t.Errorf("%d nodes", len(table.Rows))
	}
	agree(t, "the root", table.Column("value")[:1], []float64{11.485955}, 1e-6)
}

func TestTheTableHasTheColumnsThatThePageMeasured(t *testing.T) {
	for _, columns := range []int{3, 9} {
		node, _ := latticeView.Draw(t.Context(), state.New(state.Request{Open: true, Room: state.Room{Columns: columns}}))
		if got := strings.Count(ui.Render(node), " yr</small>"); got != columns {
			t.Errorf("%d columns, want %d", got, columns)
		}
	}
}

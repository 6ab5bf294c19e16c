package views

import (
	"testing"

	"trellis/app/internal/state"
)

func TestTheFormSuppliesWhatASheetLacks(t *testing.T) {
	var files Files
	holds(t, draw(t, &files, "view=batch"), "Choose a file")
	files.Load("batch", "a.csv", 11, []byte("strike\n110\n"))
	holds(t, draw(t, &files, "view=batch"), "Priced 1 row", "11.485955")
	holds(t, draw(t, &files, "view=batch&method=reference"), "11.509873")
}

func TestLookingAroundDoesNotPriceASheetAgain(t *testing.T) {
	key := func(link string) string { return batchView.FileKey(state.New(state.Request{Open: true, Link: link})) }
	if key("") != key("node=1:1") || key("") == key("vol=0.3") || key("") == key("decimal=comma") {
		t.Error("the key does not follow what the prices depend on")
	}
}

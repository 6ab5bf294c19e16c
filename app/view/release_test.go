package view

import (
	"encoding/csv"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"trellis/app/scenario"
)

var shownPrice = regexp.MustCompile(`"Price" data-value="([^"]*)`)

// Each file has links, with what a release offered to share for each and the price that it showed.
// A price that has been corrected since is corrected there too.
func TestReleasedLinksOpenAsTheyDid(t *testing.T) {
	files, _ := filepath.Glob("testdata/release-*.csv")
	if files == nil {
		t.Fatal("no release is recorded")
	}
	for _, name := range files {
		file, err := os.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		rows, err := csv.NewReader(file).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range rows[1:] {
			replay(t, row[0], row[1], row[2])
		}
	}
}

func replay(t *testing.T, link, shared, price string) {
	s := show(t, link)
	found := shownPrice.FindStringSubmatch(s.regions["results"])
	same := maps.Equal(scenario.ReadState(s.Link), scenario.ReadState(shared))
	if !same || s.regions["notices"] != "" || found == nil {
		t.Fatalf("#%s is shared as %s, with notices %q and errors %v", link, s.Link, s.regions["notices"], s.Errors)
	}
	now, _ := strconv.ParseFloat(found[1], 64)
	if before, _ := strconv.ParseFloat(price, 64); !(math.Abs(now-before) <= 1e-6*before) {
		t.Errorf("#%s is priced at %v, and was at %v", link, now, before)
	}
}

package views

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"testing"
)

func TestCurveAndPaperMatchTheRecomputedTable(t *testing.T) {
	file, err := os.Open("../../../engine/testdata/paper.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, _ := csv.NewReader(file).ReadAll()
	want := map[string][]float64{}
	for _, row := range rows[1:] {
		for i, cell := range row {
			x, _ := strconv.ParseFloat(cell, 64)
			want[rows[0][i]] = append(want[rows[0][i]], x)
		}
	}
	for _, view := range []string{"curve", "paper"} {
		table := build(t, view, "")
		agree(t, view, table.Column("black_scholes"), want["black-scholes"], 5e-7)
		agree(t, view, table.Column("binomial"), want["crr"], 5e-7)
		for link, column := range map[string]string{
			"method=tian": "trinomial", "method=boyle": "boyle", "method=boyle&yield=5%": "boyle-without-drift",
		} {
			agree(t, view+" "+link, build(t, view, link).Column("trinomial"), want[column], 5e-7)
		}
	}
	agree(t, "the American price", build(t, "curve", "").Column("american")[25:], []float64{12.119068}, 1e-6)

	paper := build(t, "paper", "method=boyle&yield=5%")
	for i, weeks := range [][]int{{1, 8, 19}, {16, 22, 23, 24, 25, 26}, {3, 7}} {
		column := paperColumns[i]
		printed := paper.Column("printed_" + column)
		agree(t, "printed", printed, want[[]string{"printed-black-scholes", "printed-trinomial", "printed-binomial"}[i]], 0)
		found := map[agreement][]int{}
		for week, computed := range paper.Column(column) {
			how := compare(column, printed[week], computed)
			found[how] = append(found[how], week+1)
		}
		if !slices.Equal(found[differs], weeks) || column == "trinomial" && len(found[same]) != 16 {
			t.Errorf("%s: %v", column, found)
		}
	}
}

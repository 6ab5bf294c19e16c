package views

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

func build(t *testing.T, view, link string) sheet.Table {
	t.Helper()
	values, _ := scenario.ReadLink("type=put&spot=100&strike=110&rate=0.05&vol=0.25&expiry=0.5&steps=26&greeks=false&" + link)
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
		for link, column := range map[string]string{"method=tian": "trinomial", "method=boyle": "boyle", "method=boyle&yield=5%": "boyle-without-drift"} {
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

func TestConvergenceKeepsEveryStepAndFitsTheKnownOrders(t *testing.T) {
	for link, order := range map[string]float64{"methods=crr&variants=plain": 1, "methods=leisen-reimer&variants=plain": 2, "methods=trinomial&variants=refined": 2} {
		table := build(t, "convergence", "max-steps=400&"+link)
		agree(t, link, table.Column("order")[:1], []float64{order}, 0.2)
	}
	table := build(t, "convergence", "strike=100&methods=crr&variants=plain")
	for i, miss := range table.Column("error") {
		if (miss > 0) != (i%2 == 0) || len(table.Rows) != 26 {
			t.Fatalf("odd and even steps do not alternate: %v", table.Column("error"))
		}
	}
	agree(t, "nodes", table.Column("nodes")[:3], []float64{3, 6, 10}, 0)
}

func TestBoundaryGivesThePremium(t *testing.T) {
	agree(t, "the premium", build(t, "boundary", "").Column("reference_premium")[:1], []float64{12.119068 - 11.509873}, 2e-6)
}

func TestSensitivityStaysAboveThePayoff(t *testing.T) {
	table := build(t, "sensitivity", "exercise=american")
	spots, payoffs := table.Column("spot"), table.Column("payoff")
	for i, price := range table.Column("price") {
		if payoffs[i] != max(110-spots[i], 0) || price < payoffs[i]-1e-9 || !slices.IsSorted(spots) || len(spots) != 65 {
			t.Fatalf("at %v: price %v, payoff %v", spots[i], price, payoffs[i])
		}
	}
}

func TestDistributionApproachesTheLognormal(t *testing.T) {
	for _, link := range []string{"steps=2000", "steps=2000&method=crr&dividends=0.2:3&dividend-model=escrowed"} {
		table := build(t, "distribution", link)
		agree(t, link, table.Column("density"), table.Column("lognormal_density"), 2e-5)
	}
}

func TestSmileIsFlatUntilTheModelBendsIt(t *testing.T) {
	agree(t, "lognormal", build(t, "smile", "").Column("implied_vol"), slices.Repeat([]float64{0.25}, 41), 1e-8)
	crash := build(t, "smile", "model=merton&jump-rate=0.5&jump-mean=-0.2&jump-vol=0.15").Column("implied_vol")
	if !(crash[0] > crash[20]+0.05 && crash[20] > crash[40] && crash[40] > 0.25) {
		t.Error(crash)
	}
}

func TestJumpsHaveTheirSkewnessAndKurtosis(t *testing.T) {
	// The cumulants of a compound Poisson sum are λT times the jump's raw moments.
	const count, mean, vol = 0.25, -0.2, 0.15
	variance := 0.25*0.25*0.5 + count*(mean*mean+vol*vol)
	values, _ := scenario.ReadLink("type=put&spot=100&strike=110&rate=0.05&vol=0.25&expiry=0.5&model=merton&jump-rate=0.5&jump-mean=-0.2&jump-vol=0.15")
	s, _ := scenario.Read(values)
	spread, err := engine.AtExpiry(t.Context(), s.Problem)
	if err != nil {
		t.Fatal(err)
	}
	agree(t, "moments", []float64{spread.Vol * math.Sqrt(0.5), spread.Skewness, spread.Kurtosis}, []float64{
		math.Sqrt(variance), count * (mean*mean*mean + 3*mean*vol*vol) / math.Pow(variance, 1.5),
		3 + count*(math.Pow(mean, 4)+6*mean*mean*vol*vol+3*math.Pow(vol, 4))/(variance*variance),
	}, 0.003)
}

func TestOnlyADividendThatCountsGetsANote(t *testing.T) {
	for link, want := range map[string]bool{
		"dividends=0.25:1": true, "dividends=0.5:1": true,
		"dividends=0.25:0": false, "dividends=0:1": false, "dividends=2:1": false, "dividends=0.25:1&dividend-model=escrowed": false,
	} {
		for _, view := range []string{"curve", "distribution"} {
			notes := strings.Join(build(t, view, link+"&steps=2").Notes, " ")
			if strings.Contains(notes, "cash dividend") != want {
				t.Errorf("%s with %s: want a dividend note %v, got %q", view, link, want, notes)
			}
		}
	}
}

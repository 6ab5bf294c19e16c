package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"regexp"
	"strings"
	"testing"
)

func trellis(stdin, line string, more ...string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = run(context.Background(), append(strings.Fields(line), more...), strings.NewReader(stdin), &out, &errs)
	return out.String(), errs.String(), status
}

func mustRun(t *testing.T, line string, more ...string) string {
	t.Helper()
	stdout, stderr, status := trellis("", line, more...)
	if status != 0 {
		t.Fatalf("trellis %s: status %d: %s", line, status, stderr)
	}
	return stdout
}

func object(t *testing.T, line string, more ...string) map[string]any {
	t.Helper()
	var got map[string]any
	if err := json.Unmarshal([]byte(mustRun(t, line+" --format=json", more...)), &got); err != nil {
		t.Fatal(err)
	}
	return got
}

func near(t *testing.T, got any, want, tolerance float64) {
	t.Helper()
	if x, ok := got.(float64); !ok || !(math.Abs(x-want) <= tolerance) {
		t.Errorf("got %v, want %v within %v", got, want, tolerance)
	}
}

func TestPrice(t *testing.T) {
	got := object(t, "price "+paperFlags)
	near(t, got["price"], 11.485955, 5e-7)
	if vol, present := got["implied_vol"]; !present || vol != nil || got["method"] != "trinomial" || got["steps"] != 26.0 {
		t.Error(got)
	}
	near(t, object(t, "price --type PUT --spot 100 --strike 110 --rate -1% --yield -0.01 --vol 0,25 --expiry 0")["price"],
		10, 0)
	table := mustRun(t, "price "+paperFlags)
	if !strings.Contains(table, "11.485955") || !strings.Contains(table, "11.509873") {
		t.Error(table)
	}
}

func TestBadInputExitsWithTwo(t *testing.T) {
	for flags, want := range map[string]string{
		"--vol=25": "25%", "--rate=-0.62": "-0.62%", "--spot=1,000": "1000 or 1.000",
		"--spot=-1": "above 0", "--strike=": "strike",
		"--volatility=1": "--help", "--format=xml": "table or json", "stray": "quotes",
		"--exercise=american --method=expansion": "European exercise only",
	} {
		stdout, stderr, status := trellis("", "price "+paperFlags+" "+flags)
		if status != 2 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %q, %q", flags, status, stdout, stderr)
		}
	}
}

func TestLattice(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(mustRun(t, "lattice --format=csv "+paperFlags)), "\n")
	if len(lines) != 1+27*27 || !strings.HasPrefix(lines[1], "0,0,0,100,11.48595") {
		t.Error(len(lines), lines[:2])
	}
	var nodes []map[string]any
	err := json.Unmarshal([]byte(mustRun(t, "lattice --format=json "+paperFlags+" --method=crr --steps=2")), &nodes)
	if err != nil || len(nodes) != 6 {
		t.Error(nodes, err)
	}
	_, stderr, status := trellis("", "lattice "+paperFlags+" --steps=100000")
	if status != 2 || !strings.Contains(stderr, "too many") {
		t.Error(status, stderr)
	}
}

func TestExamplesInTheHelpWork(t *testing.T) {
	for _, command := range []string{"price", "lattice", "curve", "converge", "boundary"} {
		examples := regexp.MustCompile(`(?m)^  trellis (`+command+
			` --.*)$`).FindAllStringSubmatch(mustRun(t, command+" --help"), -1)
		if len(examples) == 0 {
			t.Errorf("%s has no example", command)
		}
		for _, example := range examples {
			mustRun(t, example[1])
		}
	}
	if got := mustRun(t, "--version"); !strings.Contains(got, version) {
		t.Error(got)
	}
}

func TestServePrintsItsAddressAndStopsCleanly(t *testing.T) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	reader, writer := io.Pipe()
	status := make(chan int)
	go func() { status <- run(ctx, []string{"serve", "--addr=127.0.0.1:0"}, nil, writer, writer) }()
	line, _ := bufio.NewReader(reader).ReadString('\n')
	response, err := http.Get(regexp.MustCompile(`http://\S+`).FindString(line))
	if err != nil || response.StatusCode != http.StatusOK {
		t.Fatal(line, err)
	}
	response.Body.Close()
	stop()
	if got := <-status; got != 0 {
		t.Errorf("status %d", got)
	}
}

func TestGreeksImpliedVolatilityAndDates(t *testing.T) {
	const american = "price --type=put --exercise=american --spot=100 --strike=110 --rate=5% --expiry=0.5 "
	got := object(t, american+"--method=reference --premium=12.119068")
	near(t, got["implied_vol"], 0.25, 1e-6)
	near(t, got["error_estimate"], 1e-5, 1e-5)
	if got["method"] != "andersen-lake-offengenden" || got["delta"] == nil || got["steps"] != nil {
		t.Error(got)
	}
	for _, flags := range []string{"--refine --greeks=false", "--greeks false --refine true"} {
		got = object(t, american+"--vol=25% --steps=1000 "+flags)
		if near(t, got["price"], 12.119068, 1e-4); got["delta"] != nil {
			t.Error(got)
		}
	}
	got = object(t,
		"price --type=call --exercise=american --spot=2900 --strike=2800 --vol=20% --rate=0 --method=reference "+
			"--valuation-date=2027-02-01 --expiry=2027-03-01 --dividends=2027-02-28:40")
	near(t, got["price"], 124.30, 0.005)
	_, stderr, status := trellis("", american+"--vol=0.2 --premium=12")
	if status != 2 || !strings.Contains(stderr, "leave one") {
		t.Error(status, stderr)
	}
}

func TestCurveHasItsColumns(t *testing.T) {
	got := mustRun(t, "curve --format=csv "+paperFlags)
	if !strings.HasPrefix(got, "step,expiry,black_scholes,trinomial,binomial,american\n1,") ||
		strings.Count(got, "\n") != 27 {
		t.Error(got)
	}
}

func TestRepeatedFlags(t *testing.T) {
	both := object(t, "price "+paperFlags, "--dividends=0.1:1 0.3:2")
	near(t, object(t, "price "+paperFlags+" --dividends=0.1:1 --dividends=0.3:2")["price"], both["price"].(float64), 0)
	got := object(t, "price --spot=90 "+paperFlags)
	if near(t, got["price"], 11.485955, 5e-7); !strings.Contains(fmt.Sprint(got["notices"]), `"100" was used, not "90"`) {
		t.Error(got["notices"])
	}
	for _, command := range []string{"lattice", "batch -"} {
		_, stderr, _ := trellis("strike\n100", command+" --spot=90 "+paperFlags)
		if !strings.Contains(stderr, "more than once") {
			t.Errorf("%s: %s", command, stderr)
		}
	}
}

package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"trellis/engine/internal/method"
)

// seeded returns American contracts like those in testdata/contracts.csv.
func seeded(count int) []Problem {
	random := rand.New(rand.NewPCG(2016, 1))
	uniform := func(lo, hi float64) float64 { return lo + (hi-lo)*random.Float64() }
	problems := make([]Problem, count)
	for i := range problems {
		problems[i] = vanilla([]Type{Call, Put}[i%2], American, 100, uniform(75, 125),
			uniform(0, 0.1), uniform(0.1, 0.6), uniform(0.1, 2))
		if random.IntN(2) == 0 {
			problems[i].Market.Yield = uniform(0, 0.08)
		}
	}
	return problems
}

func refined(p Problem, steps int) Problem {
	p.Settings.Steps, p.Settings.Refine = steps, true
	return p
}

func TestThePapersAmericanPut(t *testing.T) {
	result := solve(t, paperPut(American).withMethod(Reference))
	near(t, "the price", result.Price, 12.119068, 1e-6)
	if result.Method != IntegralEquation || *result.ErrorEstimate > 2e-5 {
		t.Errorf("%s, with an error of %v", result.Method, *result.ErrorEstimate)
	}
}

func TestRefinedLatticeAccuracy(t *testing.T) {
	var plain, better float64
	problems := seeded(400)
	for _, p := range problems {
		truth := price(t, p.withMethod(Reference))
		plain += math.Pow(price(t, p.withSteps(1000))-truth, 2)
		better += math.Pow(price(t, refined(p, 1000))-truth, 2)
	}
	plain, better = math.Sqrt(plain/400), math.Sqrt(better/400)
	t.Logf("RMS error at 1,000 steps: %.2g plain, %.2g refined", plain, better)
	if better > 9e-5 {
		t.Errorf("the refined RMS error is %.2g", better)
	}
}

// checkCoverage wants 95% of errors covered, by estimates whose median is at
// most 30 times the median error.
func checkCoverage(t *testing.T, errors, estimates []float64) {
	t.Helper()
	covered := 0
	for i := range errors {
		if errors[i] <= estimates[i] {
			covered++
		}
	}
	slices.Sort(errors)
	slices.Sort(estimates)
	middle := len(errors) / 2
	t.Logf("%d of %d covered; median error %.2g, median estimate %.2g", covered,
		len(errors), errors[middle], estimates[middle])
	if covered*100 < 95*len(errors) || estimates[middle] > 30*errors[middle] {
		t.Fail()
	}
}

func TestRefinedErrorEstimateCovers(t *testing.T) {
	for _, steps := range []int{50, 1000} {
		var errors, estimates []float64
		for _, p := range seeded(300) {
			result := solve(t, refined(p, steps))
			errors, estimates = append(errors, math.Abs(result.Price-price(t, p.withMethod(Reference)))),
				append(estimates, *result.ErrorEstimate)
		}
		checkCoverage(t, errors, estimates)
	}
}

// Where the reference is a lattice, the truth is one with six times the steps.
func TestLatticeReferenceErrorEstimateCovers(t *testing.T) {
	var errors, estimates []float64
	for i, p := range seeded(60) {
		expiry := p.Contract.Expiry
		switch i % 3 {
		case 0:
			p.Market.Dividends = []Dividend{{0.31 * expiry, 2}, {0.777 * expiry, 1.5}}
		case 1:
			p.Contract.Exercise, p.Contract.ExerciseTimes, p.Market.Yield = Bermudan,
				[]float64{0.2113 * expiry, 0.6 * expiry}, 0.04
		case 2:
			p.Contract.Type, p.Market.Rate, p.Market.Yield, p.Model.Vol = Put, -0.01, -0.05, p.Model.Vol/2
		}
		result := solve(t, p.withMethod(Reference))
		if result.Lattice == nil || !result.Lattice.Refined {
			t.Fatalf("the method was %s", result.Method)
		}
		errors, estimates = append(errors, math.Abs(result.Price-price(t, refined(p, 6*method.ReferenceSteps+1)))),
			append(estimates, *result.ErrorEstimate)
	}
	checkCoverage(t, errors, estimates)
}

func TestReferenceHoldsFarFromTheUsualInputs(t *testing.T) {
	for _, c := range [][4]float64{
		{0.2, 0, 0.05, 10}, {0.05, 0.05, 0.3, 1}, {0, -0.05, 0.3, 2}, {1e-4, 0.1, 0.4, 5},
		{0.05, 0, 2, 20}, {0.05, 0, 0.2, 1e-4},
	} {
		p := vanilla(Put, American, 100, 100, c[0], c[2], c[3])
		p.Market.Yield = c[1]
		lattice := solve(t, refined(p, 40_000))
		near(t, "the reference", price(t, p.withMethod(Reference)), lattice.Price, 2e-5+*lattice.ErrorEstimate)
	}
}

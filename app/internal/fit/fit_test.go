package fit

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"trellis/app/internal/history"
)

const dt = 1.0 / 252

func estimate(t *testing.T, count int, next func() float64) *Fit {
	t.Helper()
	h := history.History{Closes: []history.Close{{Price: 100}}, Frequency: "daily", PerYear: 252}
	for i := range count {
		h.Closes = append(h.Closes, history.Close{Price: h.Closes[i].Price * math.Exp(next())})
	}
	f, err := Estimate(t.Context(), h)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// recovers checks that the right model wins, and that each estimate is within
// three standard errors, themselves at most 40% of the truth.
func recovers(t *testing.T, f *Fit, name string, truth ...float64) {
	t.Helper()
	best := f.Best()
	if best.Name != name {
		t.Fatalf("the best model is %s, want %s", best.Name, name)
	}
	for i, want := range truth {
		p := best.Parameters[len(best.Parameters)-len(truth)+i]
		if !(math.Abs(p.Value-want) <= 3*p.Error && p.Error <= 0.4*math.Abs(want)) {
			t.Errorf("%s: %s is %.4g ± %.2g, want %v", name, p.Key, p.Value, p.Error, want)
		}
	}
}

func TestRecoversKnownParameters(t *testing.T) {
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(1976, seed))
		move := func(vol float64) float64 { return vol * math.Sqrt(dt) * random.NormFloat64() }
		recovers(t, estimate(t, 2000, func() float64 { return move(0.3) }), "lognormal", 0.3)

		recovers(t, estimate(t, 5000, func() float64 {
			r := move(0.2)
			for wait := random.ExpFloat64() / 6; wait < dt; wait += random.ExpFloat64() / 6 {
				r += -0.04 + 0.06*random.NormFloat64()
			}
			return r
		}), "merton", 0.2, 6, -0.04, 0.06)

		// The Markov tree itself, on a grid spaced for a volatility of 0.4.
		vol := 0.3
		recovers(t, estimate(t, 5000, func() float64 {
			dx, moves := 0.4*math.Sqrt(2*dt), vol*vol/(2*0.4*0.4)
			switch u := random.Float64(); {
			case u < moves/2:
				vol = 0.2
				return dx
			case u < moves:
				vol = 0.4
				return -dx
			}
			vol = 0.3
			return 0
		}).only("markov"), "markov", 0.2, 0.3, 0.4)

		stormy := 0
		f := estimate(t, 5000, func() float64 {
			if random.Float64() < []float64{3, 8}[stormy]*dt {
				stormy = 1 - stormy
			}
			return move([]float64{0.15, 0.45}[stormy])
		})
		if f.Best().Parameters[0].Value < 0.3 {
			recovers(t, f, "regime", 0.15, 0.45, 3, 8)
		} else {
			recovers(t, f, "regime", 0.45, 0.15, 8, 3)
		}
	}
}

// only keeps one model and the lognormal. Returns that take three values suit no density.
func (f *Fit) only(name string) *Fit {
	for _, m := range f.Models {
		if m.Name == name {
			f.Models = []Model{f.Models[0], m}
		}
	}
	return f
}

func TestSampleStatisticsByHand(t *testing.T) {
	returns := []float64{0.01, -0.01, 0.01, -0.01}
	i := -1
	f := estimate(t, 4, func() float64 { i++; return returns[i] })
	if math.Abs(f.Vol-0.01*math.Sqrt(4.0/3*252)) > 1e-12 || math.Abs(f.Skewness) > 1e-9 ||
		math.Abs(f.Kurtosis-1) > 1e-9 || math.Abs(f.Spot-100) > 1e-9 {
		t.Errorf("%+v", f)
	}
	if len(f.Models) != 1 || !strings.Contains(f.Warnings[0], "too short") {
		t.Error(f.Models, f.Warnings)
	}
}

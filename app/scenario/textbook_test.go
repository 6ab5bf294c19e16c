package scenario

import (
	"math"
	"testing"
)

func TestNumbersAsBooksWriteThem(t *testing.T) {
	for _, c := range []struct {
		key, text string
		want      float64
	}{
		{"stretch", "sqrt(3)", math.Sqrt(3)}, {"stretch", "SQRT(3/2)", math.Sqrt(1.5)}, {"stretch", "√2", math.Sqrt2},
		{"vol", "sqrt(0.04)", 0.2}, {"vol", "0.1/sqrt(1/4)", 0.2}, {"rate", "1/4", 0.25}, {"rate", "1/4%", 0.0025},
		{"rate", "2/3", 2.0 / 3}, {"strike", "$220/2", 110}, {"expiry", "sqrt(1/4)", 0.5},
		{"up", "10%", 1.1}, {"up", "1/0.8", 1.25}, {"down", "10%", 0.9}, {"down", "-10%", 0.9}, {"down", "+1%", 1.01},
	} {
		values := paperWith(c.key, c.text)
		if c.key == "down" {
			values["up"] = "2"
		}
		s, err := Read(values)
		key, _ := Lookup(c.key)
		if err != nil || math.Abs(*key.Number(&s)-c.want) > 1e-14 {
			t.Errorf("%s=%s is %v, want %v: %v", c.key, c.text, *key.Number(&s), c.want, err)
		}
	}
	for _, text := range []string{"1/0", "sqrt(-1)", "sqrt(1/0)", "1/2/3", "sqrt(", "sqrt(sqrt(2))", "/"} {
		if _, err := Read(paperWith("stretch", text)); err == nil {
			t.Errorf("%s was read", text)
		}
	}
}

func TestInterestByTheStepTakesAYearAStepUnlessToldOtherwise(t *testing.T) {
	for expiry, want := range map[string]float64{"": 3, "6m": 0.5} {
		values := paperWith("compounding", "per-step")
		values["steps"], values["expiry"] = "3", expiry
		if s, err := Read(values); err != nil || s.Contract.Expiry != want {
			t.Errorf("with %q the expiry is %v: %v", expiry, s.Contract.Expiry, err)
		}
	}
}

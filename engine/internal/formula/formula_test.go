package formula

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"trellis/engine/internal/enginetest"
)

var all = []Variable{Price, Strike, Time, High, Low, Average, Hold}

var values = Values{Price: 9, Strike: 4, Time: 0.5, High: 12, Low: 3, Average: 7, Hold: -2}

func TestFormulasReadAsArithmeticDoes(t *testing.T) {
	for text, want := range map[string]float64{
		"=max[S² - $80, 0]": 1,
		"S - K - 1":         4, "S / 3 / 3": 1, "2^3^2": 512, "-S^2": -81, "2^-1": 0.5, "1 + 2*3": 7, "(1 + 2)*3": 9,
		"MAX(0, k, s, 1e1)": 10, "min(high, low)": 3, "abs(hold) + sqrt(S)": 5, "ln(exp(t))": 0.5, "50% × average − 1": 2.5,
		"(S > K) + (S <= K) + (S = 9) + (S != 9)": 2, "if(S < K, ln(-1), 6)": 6, "0.1 + 0.2 <= 0.3": 1,
	} {
		f, err := Parse("pays", text, all...)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		enginetest.Near(t, text, f.Value(&values), want, 1e-12)
	}
}

func TestAnErrorPointsAtItsPlace(t *testing.T) {
	for text, words := range map[string]string{
		"max(S - K, 0": "ends after character 12", "2 S": `"S" at character 3 is out of place`,
		"S + X": `"X" at character 5 is not known`, "hold": `"hold" at character 1`, "T": `"T" at character 1`,
		"max(S)": "give it 2 or more", "1.2.3": "cannot be read", "90 < S < 110": "at character 8 compares a comparison",
		"max(S, 1,000)": "no comma", "S * #5": `"#" at character 5`,
		"S_T - K": `"S_T" at character 1 is not known`, "(S - K)+": "as max(x, 0)",
		strings.Repeat("(", 50) + "S": "nests more than 40 deep", strings.Repeat("S+", 251): "at most 500",
	} {
		_, err := Parse("pays", text, Price, Strike, Time)
		enginetest.Refused(t, err, "pays", words)
	}
}

func TestAPartThatIsNotFiniteIsNeverSwallowed(t *testing.T) {
	for text, part := range map[string]string{
		"max(1/(S-9), 0) > 1": "1/(S-9)", "min(exp(1000), 1)": "exp(1000)", "if(ln(-S) > 0, 1, 2)": "ln(-S)",
		"sqrt(hold)^0": "sqrt(hold)",
	} {
		f, _ := Parse("pays", text, all...)
		if x := f.Value(&values); !math.IsNaN(x) {
			t.Fatalf("%s is %v", text, x)
		}
		enginetest.Refused(t, f.Fault(&values), "pays", strconv.Quote(part))
	}
}

func TestPowersBoundTheGrowth(t *testing.T) {
	for text, want := range map[string]float64{
		"K": 0, "max(S - K, 0)": 1, "S*S/K": 2, "(1 + S)^3": 3, "exp(t) * (S > 1)": 0,
		"exp(S)": math.Inf(1), "2^S": math.Inf(1),
	} {
		if f, _ := Parse("pays", text, all...); f.Power(0) != want {
			t.Errorf("%s has power %v, want %v", text, f.Power(0), want)
		}
	}
}

func FuzzFormula(f *testing.F) {
	for _, seed := range []string{"max(S - K, 0)", "if(high>1e2,-S^-.5,hold)%", "((", "1e", "ln(0)", "−√{}"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := Parse("pays", text, all...)
		if err != nil {
			enginetest.Refused(t, err, "pays", "; ")
			return
		}
		if x := parsed.Value(&values); math.IsNaN(x) {
			enginetest.Refused(t, parsed.Fault(&values), "pays", "at character")
		} else if math.IsInf(x, 0) || !(parsed.Power(1) >= 0) {
			t.Errorf("%q is %v, with power %v", text, x, parsed.Power(1))
		}
		if spelt, amounts := parsed.Spell(&values); strings.Count(spelt, "{}") != len(amounts) {
			t.Errorf("%q is spelt %q", text, spelt)
		}
	})
}

package payoff

import (
	"math"
	"strings"
	"testing"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/enginetest"
	"trellis/engine/internal/market"
	"trellis/engine/internal/schedule"
)

var near = enginetest.Near

// setting is a year at 5% from a spot of 100.
func setting(style string) Setting {
	return Setting{
		Market: market.Market{Spot: 100, Rate: 0.05}, Schedule: schedule.Schedule{Expiry: 1, Style: style}, Steps: 2,
	}
}

func declare(t *testing.T, terms Terms, s Setting) Payoff {
	t.Helper()
	p, err := Declare(terms, s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// closedForm applies a payoff's closed form in the usual setting.
func closedForm(p Payoff, vol float64) float64 {
	o := analytic.Option{Sign: p.Option.Sign, Strike: p.Option.Strike, Spot: 100, Rate: 0.05, Vol: vol, Expiry: 1}
	return p.Limit.Formula(o)
}

// samples has terms for each kind.
var samples = map[string]Terms{
	"barrier": {Barrier: 104, Knock: "up-in"}, "digital": {Cash: 3}, "russian": {Decay: 0.02},
	"formula": {Pays: "S"}, "chooser": {ChoiceTime: 0.5}, "compound": {
		OuterType: "call", OuterStrike: 3, OuterExpiry: 0.5,
	},
	"vanilla": {}, "asian": {}, "lookback-fixed": {}, "lookback-floating": {},
}

func TestEveryKindDeclaresWhatNoneMayLeaveOut(t *testing.T) {
	for _, k := range kinds {
		terms, listed := samples[k.name]
		if !listed {
			t.Fatalf("%s has no sample", k.name)
		}
		terms.Kind, terms.Type, terms.Strike = k.name, "call", 95
		p := declare(t, terms, setting(schedule.European))
		sum := p.Words.Sum(At{Price: 100, Memory: 101})
		if p.Claim.Pays == nil || p.Words.Title == "" || strings.Count(sum.Text, "{}") != len(sum.Amounts) {
			t.Errorf("%s: %+v", k.name, p)
		}
		if certain := p.Certain(); p.Limit.Formula != nil {
			near(t, k.name+" with next to no volatility", closedForm(p, 1e-5), certain, 1e-3)
		} else if !(certain >= 0) {
			t.Errorf("%s is worth %g with no volatility", k.name, certain)
		}
	}
}

func TestAnotherKindsTermIsRefused(t *testing.T) {
	_, err := Declare(Terms{Type: "call", Strike: 100, Barrier: 90}, setting(""))
	enginetest.Refused(t, err, "barrier", "payoff vanilla has no use for it")
	_, err = Declare(Terms{Kind: "rainbow"}, setting(""))
	enginetest.Refused(t, err, "payoff", "use vanilla or digital")
}

func discounted(amount, time float64) float64 { return amount * math.Exp(-0.05*time) }

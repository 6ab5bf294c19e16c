package payoff

import (
	"math"
	"testing"

	"trellis/engine/internal/schedule"
)

func TestARussianIsAmericanUnlessToldOtherwise(t *testing.T) {
	p := declare(t, Terms{Kind: "russian", Extreme: 120, Decay: 0.1}, setting(""))
	near(t, "the certain price", p.Certain(), 120, 1e-12)
	if sum := p.Words.Sum(At{Memory: 120, Time: 1}); p.Style != schedule.American || sum.Text != "0.904837 × {} = " {
		t.Errorf("%s, %q", p.Style, sum.Text)
	}
	european := declare(t, Terms{Kind: "russian", Extreme: 120, Decay: 0.1}, setting(schedule.European))
	near(t, "the European", european.Certain(), discounted(120*math.Exp(-0.1), 1), 1e-12)
}

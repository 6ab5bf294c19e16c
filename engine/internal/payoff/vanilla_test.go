package payoff

import (
	"testing"

	"trellis/engine/internal/market"
	"trellis/engine/internal/schedule"
)

func TestVanillaByHand(t *testing.T) {
	put := Terms{Type: "put", Strike: 110}
	european, american := declare(t, put, setting("")), declare(t, put, setting(schedule.American))
	near(t, "the payoff at 104", european.Claim.Pays(104), 6, 0)
	near(t, "the certain European", european.Certain(), discounted(110, 1)-100, 1e-12)
	near(t, "the certain American", american.Certain(), 10, 1e-12)
	if sum := european.Words.Sum(At{Price: 104}); sum.Text != "max(110 − {}, 0) = " || !european.Claim.Plain {
		t.Errorf("%+v", european)
	}
}

func TestACertainCallIsExercisedBeforeItsDividend(t *testing.T) {
	s := setting(schedule.American)
	s.Dividends = []market.Dividend{{Time: 0.5, Amount: 20}}
	near(t, "the price", declare(t, Terms{Type: "call", Strike: 90}, s).Certain(), 100-discounted(90, 0.5), 1e-12)
}

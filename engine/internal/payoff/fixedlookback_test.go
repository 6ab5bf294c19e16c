package payoff

import (
	"testing"

	"trellis/engine/internal/enginetest"
)

func TestAFixedLookbackKeepsWhatItHasLockedIn(t *testing.T) {
	p := declare(t, Terms{Kind: "lookback-fixed", Type: "call", Strike: 100, Extreme: 300}, setting(""))
	near(t, "the price", closedForm(p, 0.1), discounted(200, 1), 1e-9)
	if name := p.Memory.Name(); name != "highest price" {
		t.Errorf("it remembers the %s", name)
	}
}

func TestAnExtremeOnTheWrongSideIsRefused(t *testing.T) {
	_, err := Declare(Terms{Kind: "lookback-fixed", Type: "put", Strike: 100, Extreme: 101}, setting(""))
	enginetest.Refused(t, err, "extreme", "cannot be the lowest price so far; use 100 or less")
}

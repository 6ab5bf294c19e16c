package payoff

import "testing"

func TestInAndOutFormulasAddUpToBlackScholes(t *testing.T) {
	in := declare(t, Terms{Kind: "barrier", Type: "call", Strike: 100, Barrier: 90, Knock: "down-in"}, setting(""))
	out := declare(t, Terms{Kind: "barrier", Type: "call", Strike: 100, Barrier: 90, Knock: "down-out"}, setting(""))
	near(t, "the two prices", closedForm(in, 0.2)+closedForm(out, 0.2), 10.450584, 1e-6)
	if in.Claim.Plain || !in.Dormant || in.Words.Title != "European down-and-in call" {
		t.Errorf("%+v", in)
	}
}

func TestABarrierThatTheSpotHasReached(t *testing.T) {
	terms := Terms{Kind: "barrier", Type: "put", Strike: 110, Barrier: 100, Knock: "up-in", Rebate: 2}
	if in := declare(t, terms, setting("")); !in.Claim.Plain || in.Reached.Settled {
		t.Errorf("knocked in: %+v", in)
	}
	terms.Knock = "up-out"
	if out := declare(t, terms, setting("")).Reached; !out.Settled || out.Cash != 2 || out.NoLattice == nil {
		t.Errorf("knocked out: %+v", out)
	}
}

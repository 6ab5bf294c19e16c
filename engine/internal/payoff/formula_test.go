package payoff

import (
	"testing"

	"trellis/engine/internal/enginetest"
)

func TestARuleActsAtEveryStepButTheLast(t *testing.T) {
	p := declare(t, Terms{Kind: "formula", Pays: "-10", Rule: "hold + 1"}, setting(""))
	near(t, "the price", p.Certain(), 1+discounted(1, 0.5)-discounted(10, 1), 1e-12)
}

func TestAFormulaKeepsItsFirstFault(t *testing.T) {
	p := declare(t, Terms{Kind: "formula", Pays: "2 * ln(S - 50)"}, setting(""))
	if p.Claim.Pays(60); p.Fault() != nil {
		t.Error(p.Fault())
	}
	p.Claim.Pays(40)
	enginetest.Refused(t, p.Fault(), "pays", `"ln(S - 50)" at character 5 is not a finite number where S is 40`)
	_, err := Declare(Terms{Kind: "formula", Pays: "S - K"}, setting(""))
	enginetest.Refused(t, err, "strike", "has K in it")
}

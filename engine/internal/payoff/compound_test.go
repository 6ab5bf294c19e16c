package payoff

import "testing"

func TestACallOnAnOptionLessThePutOnItIsTheOptionLessTheStrike(t *testing.T) {
	for kind, inner := range map[string]float64{"call": 10.450584, "put": 5.573526} {
		terms := Terms{Kind: "compound", Type: kind, Strike: 100, OuterType: "call", OuterStrike: 6, OuterExpiry: 0.4}
		call := closedForm(declare(t, terms, setting("")), 0.2)
		terms.OuterType = "put"
		near(t, "on a "+kind, call-closedForm(declare(t, terms, setting("")), 0.2), inner-discounted(6, 0.4), 1e-6)
	}
}

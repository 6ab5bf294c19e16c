package model

import "testing"

func TestMarkov(t *testing.T) {
	p := Parameters{Kind: "markov", Vol: 0.25, VolUp: 0.2, VolDown: 0.5}
	checkIdentities(t, p)
	// With β² = 2, the wildest state moves half the time, and one half as wild a quarter as often.
	tree, _ := laid(declared(t, p), 2)
	near(t, tree.ProbsIn(1, afterDown)[1], 0.5, 1e-15)
	near(t, tree.ProbsIn(0, 0)[1], 0.875, 1e-15)
	reachable := declared(t, p).Reachable
	if !reachable(afterUp, 1, 1) || reachable(afterDown, 1, 1) || reachable(afterFlat, 1, 1) {
		t.Error("the top node is reached only by rising")
	}
}

package views

import (
	"strings"
	"testing"

	"trellis/app/internal/fit"
	"trellis/app/internal/state"
)

func TestAFittedLinkKeepsTheKindOfContract(t *testing.T) {
	st := state.New(state.Request{Open: true, Link: "payoff=barrier&knock=down-out&barrier=90&view=fit"})
	f := &fit.Fit{Spot: 50}
	f.PerYear = 52
	vol := []fit.Parameter{{Key: "vol", Value: 0.3}}
	holds(t, fittedLink(st, f, fit.Model{Name: "lognormal", Parameters: vol}), "strike=55", "barrier=45", "vol=0.3")
	if link := fittedLink(st, f, fit.Model{Name: "markov", Parameters: vol}); strings.Contains(link, "barrier") {
		t.Errorf("the Markov tree has no barriers: %s", link)
	}
}

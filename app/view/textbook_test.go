package view

import (
	"strings"
	"testing"
)

func TestACourseStyleFillsOrdinaryKeysAndShowsOnlyItsFields(t *testing.T) {
	for style, want := range map[string]string{
		"hull":     "vol=0.25&expiry=0.5&steps=26&method=crr",
		"mcdonald": "vol=0.25&expiry=0.5&steps=26&method=forward",
		"shreve":   "up=1.1&down=0.9&rate=0.05&steps=2&method=custom&compounding=per-step",
		"cfa":      "up=1.1&down=0.9&rate=0.05&expiry=0.5&steps=2&method=custom&compounding=annual",
	} {
		s := show(t, "", Edit{"course-style", style})
		if !strings.HasSuffix(s.Link, want) || len(s.Errors) > 0 || s.Fields["course-style"].Shows != style {
			t.Errorf("%s gives %s, shown as %s, with errors %v", style, s.Link, s.Fields["course-style"].Shows, s.Errors)
		}
		for _, name := range []string{"vol", "expiry", "up", "up-price"} {
			if s.Fields[name].Hidden == strings.Contains(s.Link, "&"+name+"=") {
				t.Errorf("%s: %s is hidden: %v", style, name, s.Fields[name].Hidden)
			}
		}
		if again := show(t, s.Link); again.regions["results"] != s.regions["results"] {
			t.Errorf("%s opens as %s", s.Link, again.regions["results"])
		}
		if back := show(t, "", Edit{"course-style", style}, Edit{"course-style", "paper"}); len(back.Errors) > 0 {
			t.Errorf("after %s: %v", style, back.Errors)
		}
	}
}

func TestChangingHowMovesAreEnteredKeepsTheTree(t *testing.T) {
	s := show(t, "spot=20&up=1.1&down=0.9&steps=1", Edit{"moves", "prices"})
	if !strings.Contains(s.Link, "up-price=22&down-price=18&") || strings.Contains(s.Link, "up=") {
		t.Error(s.Link)
	}
	s = show(t, "", Edit{"course-style", "mcdonald"}, Edit{"moves", "prices"}, Edit{"moves", "vol"})
	if !strings.HasSuffix(s.Link, "method=forward") {
		t.Error(s.Link)
	}
	s = show(t, "spot=50&up=1.2&down=0.8&steps=3&compounding=per-step",
		Edit{"course-style", "hull"}, Edit{"moves", "prices"})
	if !strings.Contains(s.Link, "up-price=60&down-price=40&rate=0.05&expiry=3&steps=3") {
		t.Error(s.Link)
	}
	show(t, "up=1.2&steps=2", Edit{"tree", "trinomial"}).says(t, "step", "middle 0.333333")
}

func TestShrevesNodeReadsAsHisBookDoes(t *testing.T) {
	s := show(t, "spot=4&strike=5&rate=1/4&compounding=per-step&steps=2&up=2&down=1/2&exercise=american&greeks=true")
	s.says(t, "results", "1.3600000", "1/4, is 25%")
	s.says(t, "view", "÷ 1.25 = 1.36000", "Shares, sold short 0.433333")
	s.says(t, "greeks", "European 0.9600000", "Early exercise 0.4000000")
}

func TestAQuotedPriceShowsItsArbitrage(t *testing.T) {
	show(t, "type=call&spot=41&strike=40&rate=8%25&expiry=1&steps=1&up-price=60&down-price=30&premium=9").
		says(t, "results", "8.871006", "Sell the option", "buy 0.666667 shares and borrow 18.4623 $", "leaves 0.1290 $")
}

func TestFuturesHaveTheirOwnWords(t *testing.T) {
	s := show(t, "type=call&strike=100&underlying=futures&rate=0.1&expiry=1&steps=1&up=1.15&down=0.9")
	s.says(t, "view", "Futures price 100.0000", "Contracts, long 0.600000", "Bond, lent 5.4290")
	if s.Fields["spot"].Label != "Futures price" || !s.Fields["yield"].Hidden {
		t.Error(s.Fields["spot"], s.Fields["yield"])
	}
}

func TestASplitTreeShowsEachPath(t *testing.T) {
	show(t, "exercise=american&spot=80&strike=75&rate=0.12&compounding=monthly&expiry=2m&steps=2&up=10%25&down=10%25&"+
		"dividends=1m:5&node=2:0").says(t, "view", "Path UD, at 74.7000",
		"Path DU, at 73.7000", "The branches split", "↘ 83.00")
	show(t, "payoff=formula&pays=high-low&method=crr&steps=3&node=2:0").says(t,
		"view", "Path UD: high 110.7452, low 100.0000")
	show(t, "payoff=chooser&choice-time=0.25&method=crr&steps=4&node=2:0").says(t,
		"view", "The call", "The put", "The better of the two")
}

func TestAFormulaInALinkKeepsItsPluses(t *testing.T) {
	for _, pays := range []string{"S+1", "S%20+%201", "S+%2B+1", "(S)+(1)", "max+%28S%2C+0%29%2B1"} {
		show(t, "rate=0&payoff=formula&pays="+pays).says(t, "results", "101.000000")
	}
	s := show(t, "payoff=formula&pays=<b>")
	if !strings.Contains(s.Errors["pays"], "at character 1") || strings.Contains(s.regions["results"], "<b>") {
		t.Error(s.Errors)
	}
}

func TestInterestByTheStepHasTheSameReferenceAsItsContinuousRate(t *testing.T) {
	const link = "method=crr&steps=4&expiry=2&exercise=american&max-steps=8&view="
	for _, view := range []string{"curve", "boundary", "convergence"} {
		perStep := show(t, link+view+"&compounding=per-step&rate=0.03")
		yearly := show(t, link+view+"&compounding=semiannual&rate=0.06")
		words := func(s screen) string { return tags.ReplaceAllString(s.regions["results"]+s.regions["view"], " ") }
		if words(perStep) != words(yearly) {
			t.Errorf("%s differs: %.400s", view, words(perStep))
		}
	}
}

func TestGivenMovesNeverQuietlyMakeAnotherTree(t *testing.T) {
	show(t, "up=1.1&steps=").says(t, "results", "No steps were given")
	show(t, "up=1.1&steps=3&payoff=asian").says(t, "results", "3 steps", "one at every step")
	show(t, "up=1.1&steps=3&payoff=asian&fixings=2").says(t, "results", "use fixings 3")
	show(t, "up=1.1&down=0.9&steps=2&prob-middle=0.5").says(t, "results", "The middle move is √(up × down), or 0.994987")
}

func TestAnArbitrageAddsUpWhereTheRootIsExercised(t *testing.T) {
	const put = "spot=4&strike=10&up=2&rate=1/4&compounding=per-step&steps=2&exercise=american&premium="
	show(t, put+"7").says(t, "results", "should exercise at once. That leaves 1.00000 $", "which leaves more")
	show(t, put+"5.5").says(t, "results", "exercise it at once. That leaves 0.50000 $")
}

package scenario

import (
	"slices"

	"trellis/engine"
)

const groupPayoff = "Exotic payoff"

var (
	payoffs = []Choice{
		{"vanilla", "Vanilla"}, {"digital", "Digital"}, {"barrier", "Barrier"}, {"lookback-fixed", "Fixed-strike lookback"},
		{"lookback-floating", "Floating-strike lookback"}, {"asian", "Asian"}, {"russian", "Russian"},
	}
	knocks = []Choice{
		{"down-out", "Down and out"}, {"down-in", "Down and in"}, {"up-out", "Up and out"}, {"up-in", "Up and in"},
	}
)

func withPayoff(words string, payoffs ...engine.Payoff) *condition {
	return &condition{func(s *Scenario) bool { return slices.Contains(payoffs, s.Contract.Payoff) }, words, "payoff"}
}

func withoutPayoff(words string, payoffs ...engine.Payoff) *condition {
	return &condition{func(s *Scenario) bool { return !slices.Contains(payoffs, s.Contract.Payoff) }, words, ""}
}

var (
	hasType    = withoutPayoff("a payoff other than russian", engine.Russian)
	hasStrike  = withoutPayoff("a payoff other than lookback-floating or russian", engine.Russian, engine.LookbackFloating)
	hasBarrier = withPayoff("payoff=barrier", engine.Barrier)
	hasExtreme = withPayoff("a lookback or russian payoff", engine.LookbackFixed, engine.LookbackFloating, engine.Russian)
)

var payoffKeys = []Key{
	{
		Name: "payoff", Label: "Payoff", Help: "What the contract pays",
		Choices: payoffs, Default: "vanilla", Group: groupPayoff,
		parser: word(payoffs, func(s *Scenario) *engine.Payoff { return &s.Contract.Payoff }),
	},
	{
		Name: "cash", Label: "Cash", Unit: "$", Help: "What it pays if in the money", Limit: moneyLimit, Default: "1",
		Group: groupPayoff, when: withPayoff("payoff=digital", engine.Digital), unscaled: true,
		parser: nonzero("an amount above 0", func(s *Scenario) *float64 { return &s.Contract.Cash }, money),
	},
	{
		Name: "knock", Label: "Knock", Help: "Where the barrier is, and what it does", Choices: knocks,
		Group: groupPayoff, required: true, when: hasBarrier, strict: true, Starter: "down-out",
		parser: word(knocks, func(s *Scenario) *engine.Knock { return &s.Contract.Knock }),
	},
	{
		Name: "barrier", Label: "Barrier", Unit: "$", Help: "Watched all the time", Limit: moneyLimit,
		Group: groupPayoff, required: true, when: hasBarrier, strict: true, Starter: "90",
		parser: money(func(s *Scenario) *float64 { return &s.Contract.Barrier }),
	},
	{
		Name: "rebate", Label: "Rebate", Unit: "$", Help: "Paid if out, or never in", Limit: "0 to 1e12",
		Default: "0", Group: groupPayoff, when: hasBarrier,
		parser: money(func(s *Scenario) *float64 { return &s.Contract.Rebate }),
	},
	{
		Name: "extreme", Label: "Extreme so far", Unit: "$", Help: "The highest or lowest price before today",
		Limit: moneyLimit, Default: "spot",
		Group: groupPayoff, when: hasExtreme,
		parser: nonzero("a price above 0", func(s *Scenario) *float64 { return &s.Contract.Extreme }, money),
	},
	{
		Name: "fixings", Label: "Fixings", Unit: "dates", Help: "Equally spaced, the last at expiry",
		Limit: "1 to 1,000", Default: "12",
		Group: groupPayoff, when: withPayoff("payoff=asian", engine.Asian),
		parser: count(1000, func(s *Scenario) *int { return &s.Contract.Fixings }),
	},
	{
		Name: "decay", Label: "Decay", Unit: "%", Help: "The yearly rate at which the payoff shrinks",
		Limit: "0 to 500%", Default: "0",
		Group: groupPayoff, when: withPayoff("payoff=russian", engine.Russian),
		parser: percent(1, func(s *Scenario) *float64 { return &s.Contract.Decay }),
	},
}

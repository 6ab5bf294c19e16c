package scenario

import (
	"slices"

	"trellis/engine"
)

const (
	bareVol, bareRate = 5, 0.5

	moneyLimit = "above 0, up to 1e12"
	rateLimit  = "within ±500%"
	volLimit   = "0 to 1000%"

	groupDividends = "Dividends"
	groupMethod    = "Method"
	groupModel     = "Model"
	groupImplied   = "Implied volatility"
	groupDates     = "Calendar dates"
)

var (
	types     = []Choice{{"call", "Call"}, {"put", "Put"}}
	exercises = []Choice{{"european", "European"}, {"american", "American"}, {"bermudan", "Bermudan"}}
	models    = []Choice{
		{"lognormal", "Lognormal"}, {"markov", "Markov tree"}, {"merton", "Merton jumps"}, {"regime", "Two regimes"},
	}
	dividendModels = []Choice{{"spot", "The spot drops"}, {"escrowed", "Escrowed, as in Hull"}}
	methods        = []Choice{
		{"trinomial", "Trinomial"}, {"boyle", "Boyle"}, {"kamrad-ritchken", "Kamrad-Ritchken"},
		{"crr", "Cox-Ross-Rubinstein"}, {"jarrow-rudd", "Jarrow-Rudd"}, {"tian", "Tian"}, {"leisen-reimer", "Leisen-Reimer"},
		{"custom", "Custom binomial"}, {"expansion", "Trinomial expansion"}, {"binomial-sum", "Binomial sum"},
		{"reference", "Reference"}, {"black-scholes", "Black-Scholes"},
	}
)

func usesMethod(methods ...engine.Method) func(*Scenario) bool {
	return func(s *Scenario) bool { return slices.Contains(methods, s.Settings.Method) }
}

var (
	isCustom    = &condition{usesMethod(engine.Custom), "method=custom", "method"}
	isStretched = &condition{
		usesMethod(engine.Trinomial, engine.Expansion, engine.KamradRitchken),
		"method=trinomial, expansion or kamrad-ritchken", "",
	}
	hasVol = &condition{
		func(s *Scenario) bool { return !isCustom.holds(s) && s.Premium == nil },
		"no premium, and a method other than custom", "",
	}
	isBermudan = &condition{
		func(s *Scenario) bool { return s.Contract.Exercise == engine.Bermudan }, "exercise=bermudan", "exercise",
	}
)

// keys is the vocabulary, in the page's order.
var keys = slices.Concat(basicKeys, payoffKeys, modelKeys, marketKeys)

var basicKeys = []Key{
	{
		Name: "type", Label: "Type", Help: "Right to buy, or to sell", Choices: types, required: true, when: hasType,
		parser: word(types, func(s *Scenario) *engine.Type { return &s.Contract.Type }),
	},
	{
		Name: "exercise", Label: "Exercise", Help: "When it can be used", Choices: exercises, Default: "european",
		parser: word(exercises, func(s *Scenario) *engine.Exercise { return &s.Contract.Exercise }),
	},
	{
		Name: "spot", Label: "Spot", Unit: "$", Help: "Asset's price today", Limit: moneyLimit, required: true,
		parser: money(func(s *Scenario) *float64 { return &s.Market.Spot }),
	},
	{
		Name: "strike", Label: "Strike", Unit: "$", Help: "Price in the contract",
		Limit: moneyLimit, required: true, when: hasStrike,
		parser: money(func(s *Scenario) *float64 { return &s.Contract.Strike }),
	},
	{
		Name: "rate", Label: "Interest rate", Unit: "%", Help: "Yearly, continuous", Limit: rateLimit, required: true,
		parser: percent(bareRate, func(s *Scenario) *float64 { return &s.Market.Rate }),
	},
	{
		Name: "vol", Label: "Volatility", Unit: "%", Help: "Yearly, of returns",
		Limit: volLimit, required: true, when: hasVol,
		parser: percent(bareVol, func(s *Scenario) *float64 { return &s.Model.Vol }),
	},
	{
		Name: "expiry", Label: "Expiry", Unit: "years", Help: "Or 6m, 28d, a date",
		Limit: "0 to 1000 years, or a date", required: true,
		parser: into(kindTime, func(s *Scenario) *float64 { return &s.Contract.Expiry }, (*Scenario).expiry),
	},
	{
		Name: "steps", Label: "Steps", Unit: "steps", Help: "From today to expiry", Limit: "1 to 100,000", Default: "500",
		parser: count(engine.MaxSteps, func(s *Scenario) *int { return &s.Settings.Steps }),
	},
	{
		Name: "exercise-times", Label: "Exercise times", Unit: "years", Help: "Such as 0.25 4m; expiry always counts",
		Limit: "a list of up to 400 times or dates", required: true, when: isBermudan, strict: true,
		parser: into(kindList, func(s *Scenario) *[]float64 { return &s.Contract.ExerciseTimes }, (*Scenario).exerciseTimes),
	},

	{
		Name: "method", Label: "Method", Help: "How the lattice is laid out",
		Choices: methods, Default: "trinomial", Group: groupMethod,
		parser: word(methods, func(s *Scenario) *engine.Method { return &s.Settings.Method }),
	},
	{
		Name: "refine", Label: "Refine", Help: "Smooth the payoff and extrapolate",
		Choices: switches, Default: "false", Group: groupMethod,
		parser: toggle(func(s *Scenario) *bool { return &s.Settings.Refine }),
	},
	{
		Name: "stretch", Label: "Stretch β", Unit: "σ√Δt", Help: "The spacing of the nodes, in log price",
		Limit: "1 to 10", Default: "√2",
		Group: groupMethod, when: isStretched,
		parser: nonzero("1 to 10", func(s *Scenario) *float64 { return &s.Settings.Stretch }, number),
	},
	{
		Name: "up", Label: "Up factor", Unit: "ratio", Help: "One rise, such as 1.1", Starter: "1.1", Limit: "0.001 to 1000",
		Group: groupMethod, required: true, when: isCustom, strict: true,
		parser: number(func(s *Scenario) *float64 { return &s.Settings.Up }),
	},
	{
		Name: "down", Label: "Down factor", Unit: "ratio", Help: "One fall, such as 0.9",
		Starter: "0.9", Limit: "0.001 to 1000",
		Group: groupMethod, required: true, when: isCustom, strict: true,
		parser: number(func(s *Scenario) *float64 { return &s.Settings.Down }),
	},

	{
		Name: "yield", Label: "Yield", Unit: "%", Help: "Dividend yield or foreign rate",
		Limit: rateLimit, Default: "0", Group: groupDividends,
		parser: percent(bareRate, func(s *Scenario) *float64 { return &s.Market.Yield }),
	},
	{
		Name: "dividends", Label: "Cash dividends", Unit: "years:$", Help: "Such as 0.25:1.5 0.75:1.5",
		Limit: "a list of up to 400 time:amount pairs", Group: groupDividends,
		parser: into(kindList, func(s *Scenario) *[]engine.Dividend { return &s.Market.Dividends }, (*Scenario).dividends),
	},
	{
		Name: "dividend-model", Label: "Dividend model", Help: "How a cash dividend moves the price",
		Choices: dividendModels, Default: "spot", Group: groupDividends,
		parser: word(dividendModels, func(s *Scenario) *engine.DividendModel { return &s.Market.DividendModel }),
	},
}

var marketKeys = []Key{
	{
		Name: "premium", Label: "Market price", Unit: "$", Help: "Solve for the volatility that gives it",
		Limit: "0 to 1e12", Group: groupImplied, early: true,
		parser: money(func(s *Scenario) *float64 {
			s.Premium = new(float64)
			return s.Premium
		}),
	},

	{
		Name: "valuation-date", Label: "Valuation date", Help: "Dates count from it, by Actual/365",
		Limit: "a date, as 2027-03-19", Default: "today",
		Group: groupDates, early: true, parser: parser{kind: kindText, set: setValuationDate},
	},
}

package oracle

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"trellis/engine"
)

// An everyPath is the third oracle: a textbook's tree, worked along each path with nothing merged or skipped.
type everyPath struct {
	engine.Problem
	dt, money, growth float64 // a step's length, and what money and the asset grow by over it
	pays, rule        formula
}

// A formula is its text for the engine, and the same in Go.
type formula struct {
	text  string
	value func(path []float64, time, hold float64) float64
}

func last(path []float64) float64 { return path[len(path)-1] }

func mean(path []float64) (sum float64) {
	for _, price := range path {
		sum += price / float64(len(path))
	}
	return sum
}

var (
	payFormulas = []formula{
		{"S - K", func(s []float64, _, _ float64) float64 { return last(s) - 100 }},
		{"abs(S-K)^1.5/exp(t)", func(s []float64, t, _ float64) float64 {
			return math.Pow(math.Abs(last(s)-100), 1.5) / math.Exp(t)
		}},
		{"high - low", func(s []float64, _, _ float64) float64 { return slices.Max(s) - slices.Min(s) }},
		{"max(average - S, 0)", func(s []float64, _, _ float64) float64 { return max(mean(s)-last(s), 0) }},
	}
	ruleFormulas = []formula{
		{}, {},
		{"min(hold, 8) + S/100", func(s []float64, _, hold float64) float64 { return min(hold, 8) + last(s)/100 }},
		{"max(hold, high - S)", func(s []float64, _, hold float64) float64 { return max(hold, slices.Max(s)-last(s)) }},
	}
)

func (e everyPath) branches(price float64) (prices, probs []float64) {
	s := e.Settings
	up, down := price*s.Up, price*s.Down
	if s.Method == engine.Additive {
		up, down = price+100*(s.Up-1), price+100*(s.Down-1)
	}
	middle := math.Sqrt(up * down)
	rises := (price*e.growth - down - s.ProbMiddle*(middle-down)) / (up - down)
	if rises = cmp.Or(s.ProbUp, rises); s.ProbMiddle > 0 {
		return []float64{up, middle, down}, []float64{rises, s.ProbMiddle, 1 - rises - s.ProbMiddle}
	}
	return []float64{up, down}, []float64{rises, 1 - rises}
}

func (e everyPath) payoff(path []float64, price float64) (payoff float64, early bool) {
	c, step := e.Contract, len(path)-1
	switch c.Payoff {
	case engine.Formula:
		return e.pays.value(append(slices.Clip(path[:step]), price), float64(step)*e.dt, 0), true
	case engine.LookbackFloating:
		if c.Type == engine.Call {
			return price - slices.Min(path), true
		}
		return slices.Max(path) - price, true
	case engine.Asian:
		past := float64(c.PastFixings)
		average := (past*c.PastAverage + mean(path[1:])*float64(step)) / (past + float64(step))
		return max(sign(c)*(average-c.Strike), 0), step+c.PastFixings > 0
	}
	return max(sign(c)*(price-c.Strike), 0), true
}

// paid returns the cash paid at a step, and the share of the price that is kept on the way to it.
func (e everyPath) paid(step int) (cash, kept float64) {
	kept = 1
	for _, d := range e.Market.Dividends {
		if int(math.Round(d.Time/e.dt)) == step {
			cash += d.Amount
		}
	}
	for _, d := range e.Market.Proportional {
		if int(math.Ceil(d.Time/e.dt)) == step {
			kept *= 1 - d.Amount
		}
	}
	return cash, kept
}

func (e everyPath) value(path []float64) float64 {
	step, american := len(path)-1, e.Contract.Exercise == engine.American
	cash, _ := e.paid(step)
	payoff, early := e.payoff(path, last(path)-cash)
	if before, _ := e.payoff(path, last(path)); american {
		payoff = max(payoff, before)
	}
	if step == e.Settings.Steps {
		return payoff
	}
	hold := 0.0
	_, kept := e.paid(step + 1)
	prices, probs := e.branches(last(path) - cash)
	for k, price := range prices {
		hold += probs[k] * e.value(append(slices.Clip(path), price*kept)) / e.money
	}
	switch {
	case e.rule.value != nil:
		return e.rule.value(path, float64(step)*e.dt, hold)
	case american && early:
		return max(hold, payoff)
	}
	return hold
}

func drawInterest(d dice, e *everyPath) {
	m := &e.Market
	m.Compounding = pick(d, engine.Continuous, engine.Annual, engine.Semiannual,
		engine.Quarterly, engine.Monthly, engine.PerStep)
	grow := func(rate float64) float64 {
		times := map[engine.Compounding]float64{
			engine.Annual: 1, engine.Semiannual: 2, engine.Quarterly: 4, engine.Monthly: 12,
		}
		if n, yearly := times[m.Compounding]; yearly {
			return math.Pow(1+rate/n, n*e.dt)
		} else if m.Compounding == engine.PerStep {
			return 1 + rate
		}
		return math.Exp(rate * e.dt)
	}
	m.Rate, m.Underlying = d.uniform(-0.02, 0.08), pick(d, engine.Stock, engine.Stock, engine.Currency, engine.Futures)
	if e.money, e.growth = grow(m.Rate), 1; m.Underlying != engine.Futures {
		m.Yield = pick(d, 0, d.uniform(-0.02, 0.06))
		e.growth = e.money / grow(m.Yield)
	}
}

func drawTextbook(d dice) everyPath {
	steps := 1 + d.IntN(7)
	e := everyPath{dt: d.scale(0.05, 1.5), pays: pick(d, payFormulas...)}
	e.Market.Spot, e.Contract = 100, engine.Contract{
		Type: pick(d, engine.Call, engine.Put), Strike: 100, Expiry: e.dt * float64(steps),
		Exercise: pick(d, engine.European, engine.American),
		Payoff: pick(d, engine.Vanilla, engine.Vanilla, engine.Formula,
			engine.Formula, engine.Asian, engine.LookbackFloating),
	}
	e.Settings = engine.Settings{
		Method: pick(d, engine.Custom, engine.Custom, engine.Additive), Steps: steps, Up: 1 + d.scale(0.05, 1),
		ProbUp: pick(d, 0, 0, d.uniform(0.1, 0.5)), ProbMiddle: pick(d, 0, 0, d.uniform(0.1, 0.5)),
	}
	e.Settings.Down = pick(d, 1/e.Settings.Up, 1-d.scale(0.03, 0.5))
	drawInterest(d, &e)
	switch c := &e.Contract; c.Payoff {
	case engine.Formula:
		e.rule = pick(d, ruleFormulas...)
		c.Pays, c.Rule = e.pays.text, e.rule.text
	case engine.Asian:
		if c.Fixings, c.PastFixings = steps, d.IntN(4); c.PastFixings > 0 {
			c.PastAverage = d.uniform(40, 250)
		}
	default:
	}
	if e.Contract.Payoff == engine.Vanilla && d.toss() {
		e.Market.Dividends = []engine.Dividend{{Time: e.dt * float64(1+d.IntN(steps)), Amount: d.scale(0.01, 0.5)}}
	}
	if d.IntN(3) == 0 {
		e.Market.Proportional = []engine.Dividend{{Time: d.date(e.Contract.Expiry), Amount: d.uniform(0.01, 0.2)}}
	}
	return e
}

func TestTextbookTreesEqualTheSumOverEveryPath(t *testing.T) {
	d, draws, priced := dice{rand.New(rand.NewPCG(*seed, 3))}, 4000**rounds, 0
	for range draws {
		e := drawTextbook(d)
		got, ok := price(t, e.Problem)
		if !ok {
			continue
		}
		if priced++; !(math.Abs(got.Price-e.value([]float64{100})) <= 1e-9*(100+math.Abs(got.Price))) {
			t.Fatalf("%+v\nthe price is %.12g, and over every path %.12g", e.Problem, got.Price, e.value([]float64{100}))
		}
		checkGreeksLeavePrice(t, e.Problem, got.Price)
		checkNodes(t, e.Problem, got.Price)
	}
	if t.Logf("%d of %d priced", priced, draws); priced < draws/3 {
		t.Errorf("only %d of %d draws were priced", priced, draws)
	}
}

// checkNodes holds the listed root to the price, and a fair tree's hedge to the value of holding.
func checkNodes(t *testing.T, p engine.Problem, price float64) {
	t.Helper()
	nodes, err := engine.Nodes(t.Context(), p, engine.Window{LastStep: 9, Low: -9, High: 9, Details: true})
	root, rootErr := engine.Explain(t.Context(), p, 0, 0)
	if err != nil || rootErr != nil || math.Abs(nodes[0].Value-price) > 1e-9*(100+math.Abs(price)) {
		t.Fatalf("%+v\nthe root is %+v, not %v: %v, %v", p, root.Node, price, err, rootErr)
	}
	s, listed := root.States[0], nodes[0].Hedge
	if (s.Hedge != nil) != (p.Settings.ProbMiddle == 0) || (listed != nil) != (s.Hedge != nil) {
		t.Fatalf("%+v\nthe root's hedge is %+v, and is listed as %+v", p, s.Hedge, listed)
	}
	if s.Hedge != nil && p.Settings.ProbUp == 0 &&
		math.Abs(s.Hedge.Cost-s.Hold)+math.Abs(listed.Cost-s.Hold) > 1e-8*(100+math.Abs(price)) {
		t.Fatalf("%+v\nthe hedge costs %v, and holding is worth %v", p, s.Hedge.Cost, s.Hold)
	}
}

package payoff

import (
	"math"
	"slices"
	"strings"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/fault"
	"trellis/engine/internal/formula"
	"trellis/engine/internal/split"
)

var (
	pathVariables = []formula.Variable{formula.High, formula.Low, formula.Average}
	paysVariables = append([]formula.Variable{formula.Price, formula.Strike, formula.Time}, pathVariables...)
	ruleVariables = append(slices.Clip(paysVariables), formula.Hold)
)

// A contract is the two formulas, and the first fault in working them out.
type contract struct {
	pays, rule *formula.Formula // the second may be nil
	values     formula.Values
	fault      error
}

func readContract(t Terms) (c *contract, err error) {
	c = &contract{values: formula.Values{formula.Strike: t.Strike}}
	if strings.TrimSpace(t.Pays) == "" {
		return nil, fault.Refuse("pays", "a formula is needed; write one such as max(S - 100, 0)")
	} else if c.pays, err = formula.Parse("pays", t.Pays, paysVariables...); err != nil {
		return nil, err
	}
	if strings.TrimSpace(t.Rule) != "" {
		c.rule, err = formula.Parse("rule", t.Rule, ruleVariables...)
	}
	if err == nil && c.uses(formula.Strike) && t.Strike == 0 {
		err = fault.Refuse("strike", "the formula has K in it, so a value is needed; use a number above 0")
	} else if err == nil && t.Strike != 0 {
		err = fault.Money("strike", t.Strike)
	}
	return c, err
}

func (c *contract) uses(variables ...formula.Variable) bool {
	return c.pays.Uses(variables...) || c.rule.Uses(variables...)
}

func (c *contract) set(at At) *formula.Values {
	v := &c.values
	v[formula.Price], v[formula.Time], v[formula.Hold] = at.Price, at.Time, at.Value
	v[formula.High], v[formula.Low], v[formula.Average] = at.Past.High, at.Past.Low, at.Past.Sum/float64(at.Step+1)
	return v
}

// work gives 0 in place of a result that is not finite, and keeps the fault.
func (c *contract) work(f *formula.Formula, at At) float64 {
	x := f.Value(c.set(at))
	if math.Abs(x) <= largest {
		return x
	} else if c.fault == nil {
		c.fault = f.Fault(&c.values)
	}
	return 0
}

// largest leaves room to add values up.
const largest = 1e300

func (c *contract) spell(f *formula.Formula) func(At) Sum {
	return func(at At) Sum {
		text, amounts := f.Spell(c.set(at))
		return Sum{text + " = ", amounts}
	}
}

// remember keeps only what the formulas use, so that more paths merge.
func (c *contract) remember() func(step int, price float64, past split.Past) split.Past {
	high, low, sum := c.uses(formula.High), c.uses(formula.Low), c.uses(formula.Average)
	return func(step int, price float64, past split.Past) split.Past {
		if high && (step == 0 || price > past.High) {
			past.High = price
		}
		if low && (step == 0 || price < past.Low) {
			past.Low = price
		}
		if sum {
			past.Sum += price
		}
		return past
	}
}

// describe says what a path has left behind.
func (c *contract) describe(at At) (sum Sum) {
	for _, v := range pathVariables {
		if c.uses(v) {
			sum.Text, sum.Amounts = sum.Text+", "+v.String()+" {}", append(sum.Amounts, c.set(at)[v])
		}
	}
	return Sum{strings.TrimPrefix(sum.Text, ", "), sum.Amounts}
}

// now is what exercise pays today, and its slopes.
func (c *contract) now(spot float64) (float64, analytic.Greeks) {
	const shortly = 1e-6
	pays := func(price, time float64) float64 {
		return c.pays.Value(c.set(At{Price: price, Time: time, Past: split.Past{High: spot, Low: spot, Sum: spot}}))
	}
	h, here := 1e-4*spot, pays(spot, 0)
	up, down := pays(spot+h, 0), pays(spot-h, 0)
	return here, analytic.Greeks{
		Delta: (up - down) / (2 * h), Gamma: (up - 2*here + down) / (h * h), Theta: (pays(spot, shortly) - here) / shortly,
	}
}

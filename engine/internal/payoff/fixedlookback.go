package payoff

import (
	"cmp"

	"trellis/engine/internal/path"
)

// fixedLookback is a call on the highest price, or a put on the lowest.
var fixedLookback = kind{name: "lookback-fixed", uses: []string{"extreme"}, declare: declareFixedLookback}

// With early exercise every extreme has a row of its own, so its work grows as the square of the steps.
const fixedLookbackSteps = 1000

func declareFixedLookback(t Terms, s Setting) (Payoff, error) {
	ramp := t.ramp()
	p, err := onExtreme(path.Extreme{Side: ramp.Sign, SoFar: cmp.Or(t.Extreme, s.Spot), Strike: t.Strike, Fixed: true}, s)
	p.Option, p.Limit.Steps = ramp, fixedLookbackSteps
	p.Words.Title = s.style() + " fixed lookback " + t.Type
	p.Words.Levels = append([]Level{{Field: "strike", Price: t.Strike}}, p.Words.Levels...)
	p.Words.Sum = func(at At) Sum { return rampSum(ramp, "{}", given(t.Strike), at.Memory) }
	return p, cmp.Or(t.checkOption(), err)
}

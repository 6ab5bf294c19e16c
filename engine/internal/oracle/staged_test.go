package oracle

import (
	"math"
	"testing"

	"trellis/engine"
)

// overLognormal is the discounted mean of a value over the price at a time, by the midpoint rule.
func overLognormal(p engine.Problem, spot, time float64, value func(price float64) float64) (mean float64) {
	const points, reach = 40_000, 9
	spread := p.Model.Vol * math.Sqrt(time)
	lo, width := -reach-2*spread, (2*reach+4*spread)/points
	for i := range points {
		z := lo + (float64(i)+0.5)*width
		price := spot * math.Exp((p.Market.Rate-p.Market.Yield)*time+spread*(z-spread/2))
		mean += value(price) * math.Exp(-z*z/2) * width / math.Sqrt(2*math.Pi)
	}
	return mean * math.Exp(-p.Market.Rate*time)
}

func blackScholes(p engine.Problem, sign, spot, time float64) float64 {
	spread, forward := p.Model.Vol*math.Sqrt(time), spot*math.Exp((p.Market.Rate-p.Market.Yield)*time)
	d := math.Log(forward/p.Contract.Strike)/spread + spread/2
	below := func(x float64) float64 { return math.Erfc(-sign*x/math.Sqrt2) / 2 }
	return sign * math.Exp(-p.Market.Rate*time) * (forward*below(d) - p.Contract.Strike*below(d-spread))
}

func byIntegral(p engine.Problem) float64 {
	switch c := p.Contract; c.Payoff {
	case engine.Chooser:
		return overLognormal(p, 100, c.ChoiceTime, func(price float64) float64 {
			return max(blackScholes(p, 1, price, c.Expiry-c.ChoiceTime), blackScholes(p, -1, price, c.Expiry-c.ChoiceTime))
		})
	case engine.Compound:
		return overLognormal(p, 100, c.OuterExpiry, func(price float64) float64 {
			return outerPays(c, blackScholes(p, sign(c), price, c.Expiry-c.OuterExpiry))
		})
	default:
		return overLognormal(p, 100, c.Expiry, func(price float64) float64 { return drawnFormula(c, price) })
	}
}

func integralDraws(c combination) int {
	if isIntegrated(c.payoff) && c.exercise == engine.European && c.dividends == "" {
		return 40
	}
	return 0
}

// isIntegrated reports whether a payoff's reference is held to an integral, and not to finite differences.
func isIntegrated(payoff engine.Payoff) bool {
	return payoff == engine.Chooser || payoff == engine.Compound || payoff == engine.Formula
}

func TestReferencesMeetTheirIntegrals(t *testing.T) {
	forEachDraw(t, integralDraws, func(t *testing.T, c combination, d dice) {
		p := c.draw(d)
		for p.Model.Vol*math.Sqrt(p.Contract.Expiry) > 3 {
			p = c.draw(d)
		}
		p.Settings.Method = engine.Reference
		got, priced := price(t, p)
		if want := byIntegral(p); !priced || !(math.Abs(got.Price-want) <= 3**got.ErrorEstimate+1e-7*(100+math.Abs(want))) {
			t.Errorf("%+v\nthe price is %.10g, and the integral %.10g", p, got.Price, want)
		}
	})
}

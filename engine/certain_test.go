package engine

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

// The spot is 100 and grows at 10% for two years, with interest at 5%.
func TestExoticsWithNoVolatilityByHand(t *testing.T) {
	final, discount := 100*math.Exp(0.2), math.Exp(-0.1)
	toReach110 := 1 / math.Sqrt(1.1) // the discount until the price is 110
	for name, c := range map[string]struct {
		Contract
		want float64
	}{
		"digital":          {Contract{Payoff: Digital, Strike: 110}, discount},
		"American digital": {Contract{Payoff: Digital, Strike: 110, Exercise: American}, toReach110},
		"knocked out":      {Contract{Payoff: Barrier, Strike: 90, Knock: UpOut, Barrier: 110, Rebate: 3}, 3 * toReach110},
		"exercised at a hit": {
			Contract{Payoff: Barrier, Strike: 90, Knock: UpOut, Barrier: 110, Exercise: American}, 20 * toReach110,
		},
		"knocked in":        {Contract{Payoff: Barrier, Strike: 90, Knock: UpIn, Barrier: 110}, (final - 90) * discount},
		"never knocked in":  {Contract{Payoff: Barrier, Strike: 90, Knock: DownIn, Barrier: 95, Rebate: 3}, 3 * discount},
		"fixed lookback":    {Contract{Payoff: LookbackFixed, Strike: 90, Extreme: 130}, 40 * discount},
		"floating lookback": {Contract{Payoff: LookbackFloating, Extreme: 80}, (final - 80) * discount},
		"Russian":           {Contract{Payoff: Russian, Decay: 0.01}, final * discount * math.Exp(-0.02)},
		"Russian, at once":  {Contract{Payoff: Russian, Decay: 0.2, Extreme: 105}, 105},
		"Asian": {
			Contract{Payoff: Asian, Strike: 100, Fixings: 2}, ((100*math.Exp(0.1)+final)/2 - 100) * discount,
		},
	} {
		c.Type, c.Expiry = Call, 2
		near(t, name, price(t, Problem{Contract: c.Contract, Market: Market{Spot: 100, Rate: 0.05, Yield: -0.05}}),
			c.want, 1e-12)
	}
}

func TestNoVolatilityIsTheLimitOfALittle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := withPayoff(t, ordinary(t, []Method{Reference}), exotics...)
		p.Contract.Strike += 0.0123 // so that the path ends on no level
		p.Model.Vol = 1e-7
		little := price(t, p)
		p.Model.Vol = 0
		near(t, "the price", price(t, p), little, 1e-4)
		european := price(t, p)
		if p.Contract.Exercise = American; p.Market.Rate >= 0 && price(t, p) < european-1e-12 {
			t.Fatalf("American %v, European %v", price(t, p), european)
		}
	})
}

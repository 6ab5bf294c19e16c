package engine

import (
	"cmp"
	"math"

	"trellis/engine/internal/lattice"
)

const maxFixings = 1000

// withDefaults fills in what the payoff uses, and clears what it has no use for.
func (c Contract) withDefaults(spot float64) Contract {
	switch c.Payoff = cmp.Or(c.Payoff, Vanilla); c.Payoff {
	case Digital:
		c.Cash = cmp.Or(c.Cash, 1)
	case Asian:
		c.Fixings = cmp.Or(c.Fixings, 12)
	case Russian:
		c.Type, c.Exercise = Put, cmp.Or(c.Exercise, American)
		fallthrough
	case LookbackFloating:
		c.Strike = 0
		fallthrough
	case LookbackFixed:
		c.Extreme = cmp.Or(c.Extreme, spot)
	}
	c.Exercise = cmp.Or(c.Exercise, European)
	return c
}

func (c Contract) watchesExtreme() bool {
	return c.Payoff == LookbackFixed || c.Payoff == LookbackFloating || c.Payoff == Russian
}

func (c Contract) dependsOnPath() bool { return c.watchesExtreme() || c.Payoff == Asian }

// isConvex reports whether the contract's value never bends downwards in the spot.
func (c Contract) isConvex() bool { return c.Payoff != Digital && c.Payoff != Barrier }

// side is +1 if the contract watches the highest price, and −1 if the lowest.
func (c Contract) side() float64 {
	if c.Payoff == LookbackFixed {
		return c.sign()
	}
	return -c.sign()
}

func (c Contract) checkPayoff(spot float64) error {
	if err := oneOf("payoff", c.Payoff, Vanilla, Digital, Barrier, LookbackFixed, LookbackFloating, Asian, Russian); err != nil {
		return err
	}
	for _, term := range [...]struct {
		field       string
		given, used bool
	}{
		{"cash", c.Cash != 0, c.Payoff == Digital}, {"barrier", c.Barrier != 0, c.Payoff == Barrier},
		{"knock", c.Knock != "", c.Payoff == Barrier}, {"rebate", c.Rebate != 0, c.Payoff == Barrier},
		{"extreme", c.Extreme != 0, c.watchesExtreme()}, {"fixings", c.Fixings != 0, c.Payoff == Asian}, {"decay", c.Decay != 0, c.Payoff == Russian},
	} {
		if term.given && !term.used {
			return refuse(term.field, "payoff %s has no use for it; choose another payoff, or leave it out", c.Payoff)
		}
	}
	if c.Payoff != LookbackFloating && c.Payoff != Russian {
		if err := money("strike", c.Strike); err != nil {
			return err
		}
	}
	switch {
	case c.Payoff == Digital:
		return money("cash", c.Cash)
	case c.Payoff == Barrier:
		return cmp.Or(money("barrier", c.Barrier), oneOf("knock", c.Knock, DownOut, DownIn, UpOut, UpIn), within("rebate", c.Rebate, 0, maxMoney, plain))
	case c.Payoff == Asian && (c.Fixings < 1 || c.Fixings > maxFixings):
		return refuse("fixings", "%s is out of range; use 1 to %s", grouped(c.Fixings), grouped(maxFixings))
	case !c.watchesExtreme():
		return nil
	case c.side() > 0 && c.Extreme < spot:
		return refuse("extreme", "%s is below the spot, so it cannot be the highest price so far; use %s or more", apart(c.Extreme, spot), apart(spot, spot))
	case c.side() < 0 && c.Extreme > spot:
		return refuse("extreme", "%s is above the spot, so it cannot be the lowest price so far; use %s or less", apart(c.Extreme, spot), apart(spot, spot))
	}
	return cmp.Or(money("extreme", c.Extreme), within("decay", c.Decay, 0, maxRate, percent))
}

// barrier returns the contract's barrier, or nil.
func (c Contract) barrier() *lattice.Barrier {
	if c.Payoff != Barrier {
		return nil
	}
	return &lattice.Barrier{Level: c.Barrier, Down: c.Knock == DownOut || c.Knock == DownIn, In: c.Knock == DownIn || c.Knock == UpIn, Rebate: c.Rebate}
}

// payoff is what exercise pays at a price today, leaving any barrier aside.
func (c Contract) payoff(price float64) float64 {
	if c.watchesExtreme() {
		given := c.Strike
		if c.Payoff == LookbackFloating {
			given = price
		}
		return math.Max(c.side()*(c.Extreme-given), 0)
	}
	gain := c.sign() * (price - c.Strike)
	switch onStrike := math.Abs(gain) < 1e-12*c.Strike; {
	case c.Payoff != Digital:
		return max(gain, 0)
	case onStrike && c.Exercise != American:
		return c.Cash / 2 // so that a call and a put add up to the cash
	case gain > 0 || onStrike:
		return c.Cash
	}
	return 0
}

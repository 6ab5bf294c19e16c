package engine

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
)

// The limits on input, which keep every intermediate result finite.
const (
	minMoney, maxMoney = 1e-9, 1e12
	maxRate            = 5
	maxVol             = 10
	maxExpiry          = 1000
	maxGrowth          = 50 // of a rate times the expiry
	maxStretch         = 10
	maxDates           = 400 // dividends, and exercise times
)

// checked fills in a problem's defaults and refuses what cannot be priced.
// The rest of the package trusts its result.
func (p Problem) checked() (Problem, error) {
	c, s := &p.Contract, &p.Settings
	*c = c.withDefaults(p.Market.Spot)
	p.Market.DividendModel = cmp.Or(p.Market.DividendModel, SpotDrop)
	p.Model.Kind = cmp.Or(p.Model.Kind, Lognormal)
	s.Method = cmp.Or(s.Method, Trinomial)
	s.Steps = cmp.Or(s.Steps, 500)
	s.Stretch = cmp.Or(s.Stretch, math.Sqrt2)
	return p, cmp.Or(c.check(), p.Market.check(c.Expiry), c.checkPayoff(p.Market.Spot), p.checkModel(), s.check(), p.checkSupport())
}

func (c Contract) check() error {
	return cmp.Or(
		oneOf("type", c.Type, Call, Put),
		within("expiry", c.Expiry, 0, maxExpiry, years),
		oneOf("exercise", c.Exercise, European, American, Bermudan),
		c.checkExerciseTimes(),
	)
}

func (c Contract) checkExerciseTimes() error {
	const field = "exercise-times"
	switch count := len(c.ExerciseTimes); {
	case c.Exercise != Bermudan && count > 0:
		return refuse(field, "they apply only to bermudan exercise, not %s; choose that, or leave them out", c.Exercise)
	case c.Exercise == Bermudan && count == 0:
		return refuse(field, "bermudan exercise needs at least one; list them, such as 0.25 0.5")
	case count > maxDates:
		return refuse(field, "%s are too many; use at most %d, or american exercise", grouped(count), maxDates)
	}
	for _, time := range c.ExerciseTimes {
		if !(time >= 0 && time <= c.Expiry+instant) {
			return refuse(field, "%s is not between today and expiry; use 0 to %s", outside(time, 0, c.Expiry, years), years(c.Expiry))
		}
	}
	return nil
}

func (m Market) check(expiry float64) error {
	return cmp.Or(money("spot", m.Spot), rate("rate", m.Rate, expiry), rate("yield", m.Yield, expiry),
		oneOf("dividend-model", m.DividendModel, SpotDrop, Escrowed), m.checkDividends(expiry))
}

var methods = append(slices.Sorted(maps.Keys(schemes)), Reference, BlackScholes)

func (s Settings) check() error {
	if err := oneOf("method", s.Method, methods...); err != nil {
		return err
	}
	if s.Steps < 1 || s.Steps > MaxSteps {
		return refuse("steps", "%s is out of range; use 1 to %s", grouped(s.Steps), grouped(MaxSteps))
	}
	if s.Method != Custom {
		return within("stretch", s.Stretch, 1, maxStretch, plain)
	}
	if err := cmp.Or(within("up", s.Up, 1e-3, 1e3, plain), within("down", s.Down, 1e-3, 1e3, plain)); err != nil {
		return err
	}
	if s.Up <= s.Down {
		return refuse("up", "%s is not above the down factor, %s; use a larger up or a smaller down", plain(s.Up), plain(s.Down))
	}
	return nil
}

func within(field string, x, lo, hi float64, spell func(float64) string) error {
	if x >= lo && x <= hi {
		return nil
	}
	return refuse(field, "%s is out of range; use %s to %s", outside(x, lo, hi, spell), spell(lo), spell(hi))
}

func money(field string, x float64) error {
	if x <= 0 {
		return refuse(field, "%s is not a price; use a number above 0", plain(x))
	}
	return within(field, x, minMoney, maxMoney, plain)
}

func rate(field string, x, expiry float64) error {
	if math.Abs(x) <= maxRate && math.Abs(x*expiry) > maxGrowth {
		return refuse(field, "%s over %s compounds beyond what can be computed; keep %s × expiry within ±%d",
			percent(x), years(expiry), field, maxGrowth)
	}
	return within(field, x, -maxRate, maxRate, percent)
}

func years(x float64) string {
	if x == 1 {
		return "1 year"
	}
	return plain(x) + " years"
}

func oneOf[T ~string](field string, value T, allowed ...T) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	names := make([]string, len(allowed))
	for i, name := range allowed {
		names[i] = string(name)
	}
	return refuse(field, "%q is not known; use %s", string(value), strings.Join(names, " or "))
}

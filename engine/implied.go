package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"trellis/engine/internal/numeric"
	"trellis/engine/internal/work"
)

// minImplied is the lowest volatility searched.
const minImplied = 1e-6

// ImpliedVol returns the volatilities at which the problem's method gives the
// premium, lowest first. A vanilla option has exactly one; a digital or a barrier
// may have two. The problem's own volatility is ignored.
//
// It ends after a bounded number of prices. A premium that no volatility fits,
// or that a whole range of them does, gives an [*InputError] with the bound.
func ImpliedVol(ctx context.Context, p Problem, premium float64) ([]float64, error) {
	p.Model.Vol, p.Settings.Greeks = 0, false
	p, err := p.checked()
	switch {
	case err != nil:
		return nil, err
	case p.Settings.Method == Custom:
		return nil, refuse("premium", "method custom has no volatility to solve for; choose another method")
	case !(premium >= 0 && premium <= maxMoney):
		return nil, within("premium", premium, 0, maxMoney, plain)
	case p.Contract.Expiry == 0:
		return nil, refuse("premium", "at expiry the option is worth its payoff whatever the volatility; use a later expiry")
	}
	if p.Contract.Payoff == Vanilla {
		if err := p.checkBounds(premium); err != nil {
			return nil, err
		}
	}
	meter := work.New(ctx)
	vols, err := p.solveVol(meter, premium)
	if short := new(*shortfall); errors.As(err, short) {
		return nil, p.adviseOn(meter.Between(1, 1), *short, premium)
	} else if err != nil {
		// With no volatility given, a remedy must work at a usual one.
		p.Model.Vol = usualVol
		return nil, p.explained(err)
	}
	return vols, nil
}

const usualVol = 0.3

func (p Problem) solveVol(meter work.Meter, premium float64) ([]float64, error) {
	s := search{problem: p, premium: premium, meter: meter, pace: 0.25}
	if p.Contract.Payoff != Vanilla {
		return s.scan()
	}
	vol, err := s.rising(p.guessVol(premium))
	return []float64{vol}, err
}

// A shortfall says why a method found no volatility, where another might.
type shortfall struct{ fault string }

func (s *shortfall) Error() string { return s.fault }

// adviseOn offers the settings with which the search succeeds.
func (p Problem) adviseOn(meter work.Meter, short *shortfall, premium float64) error {
	more, refined := p.withSteps(max(10*p.Settings.Steps, 500)), p
	refined.Settings.Refine = true
	var remedies []string
	for _, trial := range []struct {
		words   string
		problem Problem
		worth   bool
	}{
		{"more steps, such as " + grouped(more.Settings.Steps), more, p.Settings.Steps <= 100 && p.Settings.Method != Reference},
		{"refine", refined, !p.Settings.Refine && p.Settings.Steps <= 1000},
		{"method reference", p.withMethod(Reference), true},
	} {
		if !trial.worth || p.Settings.Method.isReference() || trial.problem.checkSupport() != nil {
			continue
		}
		if _, err := trial.problem.solveVol(meter, premium); err == nil {
			remedies = append(remedies, trial.words)
		} else if !isRefusal(err) && !errors.As(err, new(*shortfall)) {
			return err
		}
	}
	if remedies == nil {
		return refuse("premium", "%s; check the premium, the expiry and its unit", short.fault)
	}
	return refuse("premium", "%s; use %s", short.fault, strings.Join(remedies, ", or "))
}

// checkBounds refuses a premium that no volatility gives, or that many do.
func (p Problem) checkBounds(premium float64) error {
	c, m := p.Contract, p.Market
	floor := p.certainValue().Price
	margin := 1e-12 * max(m.Spot, c.Strike)
	switch {
	case premium < floor-margin:
		cause := "a missing dividend or yield, or a rate that is too high"
		if c.Type == Put {
			cause = "a dividend or yield that is too high, or a rate that is too low"
		}
		if c.Exercise != European && premium < c.payoff(m.Spot) {
			cause = "a stale quote, since exercising now would pay more"
		}
		return refuse("premium", "%s is under the no-arbitrage bound of %s, so no volatility fits; that suggests %s", apart(premium, premium), apart(floor, premium), cause)
	case premium <= floor+margin:
		return refuse("premium", "%s is at the no-arbitrage bound of %s, which every low enough volatility fits; the option has no time value, so use one nearer the money",
			plain(premium), apart(floor))
	}
	gets, carry := m.Spot, m.Yield
	if c.Type == Put {
		gets, carry = c.Strike, m.Rate
	} else if c.Exercise == European && m.DividendModel == Escrowed {
		gets = p.option().Spot
	}
	ceiling := gets * math.Exp(-carry*c.Expiry)
	if c.Exercise != European {
		ceiling = max(ceiling, gets)
	}
	if premium >= ceiling {
		return refuse("premium", "%s is not under the no-arbitrage bound of %s, so no volatility fits; check that it is for one share and not a contract of 100, and check the type",
			apart(premium, premium), apart(ceiling, premium))
	}
	return nil
}

// guessVol is roughly the Black-Scholes volatility, from which to start.
func (p Problem) guessVol(premium float64) float64 {
	option, lo, hi := p.option(), minImplied, float64(maxVol)
	for range 14 {
		if option.Vol = math.Sqrt(lo * hi); option.BlackScholes() < premium {
			lo = option.Vol
		} else {
			hi = option.Vol
		}
	}
	return option.Vol
}

// A search looks for the volatility that gives a premium.
type search struct {
	problem Problem
	premium float64
	meter   work.Meter
	pace    float64 // about one over the number of tries expected
	left    float64 // the log of the share of the meter not yet used
	doubt   float64 // the latest price's error estimate
}

// miss is the price at a volatility, less the premium.
func (s *search) miss(vol float64) (float64, error) {
	p := s.problem
	p.Model.Vol = vol
	// The number of tries is unknown, so each takes a share of what is left.
	meter := s.meter.Between(-math.Expm1(s.left), -math.Expm1(s.left-s.pace))
	s.left -= s.pace
	if err := meter.Check(0); err != nil {
		return 0, err
	}
	result, err := p.value(meter)
	if result.ErrorEstimate != nil {
		s.doubt = *result.ErrorEstimate
	}
	return result.Price - s.premium, err
}

// rising finds the root where the price rises with the volatility.
func (s *search) rising(guess float64) (float64, error) {
	from, err := s.start(guess)
	if err != nil {
		return 0, err
	}
	// Walk towards the root in growing strides, and in shrinking ones once the
	// lattice refuses to go further.
	stride, growth := math.Copysign(0.004, -from.Y), 4.0
	for range 60 {
		vol := min(max(from.X*math.Exp(stride), minImplied), maxVol)
		if from.Y == 0 {
			return from.X, nil
		} else if vol == from.X || math.Abs(stride) < 1e-9 {
			break
		}
		miss, err := s.miss(vol)
		switch {
		case isRefusal(err):
			growth = 0.5
		case err != nil:
			return 0, err
		case (miss > 0) != (from.Y > 0):
			return s.narrow(from, numeric.Point{X: vol, Y: miss})
		default:
			from = numeric.Point{X: vol, Y: miss}
		}
		stride *= growth
	}
	premium, nearest := apart(s.premium, s.premium), apart(s.premium+from.Y, s.premium)
	if from.X == maxVol {
		return 0, &shortfall{fmt.Sprintf("%s is beyond this method's reach: at %s, the highest volatility searched, it gives %s", premium, percent(maxVol), nearest)}
	}
	return 0, &shortfall{fmt.Sprintf("%s is beyond this method's reach: the nearest it comes is %s, at a volatility of %.4g%%", premium, nearest, 100*from.X)}
}

// start finds a volatility near the guess that the method can price.
func (s *search) start(guess float64) (numeric.Point, error) {
	var first error
	for _, vol := range []float64{guess, usualVol, 1, 0.05, 3} {
		miss, err := s.miss(vol)
		if !isRefusal(err) {
			return numeric.Point{X: vol, Y: miss}, err
		} else if first == nil {
			first = err
		}
	}
	return numeric.Point{}, first
}

// narrow finds the root between two volatilities.
func (s *search) narrow(a, b numeric.Point) (float64, error) {
	root, err := numeric.Root(s.miss, a, b, 1e-10*a.X)
	if err == nil && math.Abs(root.Y) > 1e-5*s.premium+1e-8*s.problem.Market.Spot+s.allowance() {
		return 0, &shortfall{fmt.Sprintf("the lattice's price jumps over %s at a volatility of %.4g%%", plain(s.premium), 100*root.X)}
	}
	return root.X, err
}

// allowance is the jump that a reference's price may take where it changes method.
func (s *search) allowance() float64 {
	if s.problem.Settings.Method.isReference() {
		return 2 * max(s.doubt, goodEnough*s.problem.Market.Spot)
	}
	return 0
}

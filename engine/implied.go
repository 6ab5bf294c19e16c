package engine

import (
	"context"
	"fmt"
	"math"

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
	s := search{problem: p, premium: premium, meter: work.New(ctx), pace: 0.25}
	if p.Contract.Payoff != Vanilla {
		return s.scan()
	}
	if err := p.checkBounds(premium); err != nil {
		return nil, err
	}
	vol, err := s.rising(p.guessVol(premium))
	if err != nil {
		return nil, err
	}
	return []float64{vol}, nil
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
		return refuse("premium", "%s is under the no-arbitrage bound of %s, so no volatility fits; that suggests %s", plain(premium), bound(floor), cause)
	case premium <= floor+margin:
		return refuse("premium", "%s is at the no-arbitrage bound of %s, which every low enough volatility fits; the option has no time value, so use one nearer the money",
			plain(premium), bound(floor))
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
			plain(premium), bound(ceiling))
	}
	return nil
}

func bound(x float64) string {
	if x >= 1000 {
		return fmt.Sprintf("%.2f", x)
	}
	return fmt.Sprintf("%.6g", x)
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
	return result.Price - s.premium, p.explained(err)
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
	var wall error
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
			wall, growth = err, 0.5
		case err != nil:
			return 0, err
		case (miss > 0) != (from.Y > 0):
			return s.narrow(from, numeric.Point{X: vol, Y: miss})
		default:
			from = numeric.Point{X: vol, Y: miss}
		}
		stride *= growth
	}
	remedy := "check the premium"
	if wall != nil || !s.problem.Settings.Method.isReference() {
		remedy = "use more steps, or method reference"
	}
	return 0, refuse("premium", "%s is beyond this method's reach: the nearest it comes is %s, at a volatility of %.4g%%; %s",
		plain(s.premium), bound(s.premium+from.Y), 100*from.X, remedy)
}

// start finds a volatility near the guess that the method can price.
func (s *search) start(guess float64) (numeric.Point, error) {
	var first error
	for _, vol := range []float64{guess, 0.3, 1, 0.05, 3} {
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
	if err == nil && math.Abs(root.Y) > 1e-5*s.premium+1e-8*s.problem.Market.Spot {
		return 0, refuse("premium", "the lattice's price jumps over %s at a volatility of %.4g%%; use refine, or method reference", plain(s.premium), 100*root.X)
	}
	return root.X, err
}

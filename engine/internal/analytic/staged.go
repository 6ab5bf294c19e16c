package analytic

import (
	"math"
	"sync"

	"trellis/engine/internal/numeric"
)

// Chooser is the right to pick, at a time, the call or the put (Rubinstein, 1991).
// By parity it is the call, and a put that expires at the choice.
func (o Option) Chooser(choice float64) float64 {
	call, put, later := o, o, o.Expiry-choice
	call.Sign, put.Sign = 1, -1
	put.Expiry, put.Strike = choice, o.Strike*math.Exp(-(o.Rate-o.Yield)*later)
	early := max(put.Strike-put.Spot, 0)
	if choice > 0 {
		early = put.BlackScholes()
	}
	return call.BlackScholes() + math.Exp(-o.Yield*later)*early
}

// Compound is a European call (sign 1) or put (−1) on the option, which expires before it (Geske, 1979).
func (o Option) Compound(sign, strike, expiry float64) float64 {
	outer := o
	outer.Expiry, outer.Strike = expiry, o.spotWorth(strike, o.Expiry-expiry)
	a1, a2 := outer.D()
	b1, b2 := o.D()
	side, rho := sign*o.Sign, sign*math.Sqrt(expiry/o.Expiry)
	share := o.Spot * math.Exp(-o.Yield*o.Expiry) * bivariate(side*a1, o.Sign*b1, rho)
	cash := o.Strike * math.Exp(-o.Rate*o.Expiry) * bivariate(side*a2, o.Sign*b2, rho)
	return max(side*(share-cash)-sign*strike*math.Exp(-o.Rate*expiry)*CDF(side*a2), 0)
}

// spotWorth finds the spot at which the option, with some time left, has a value.
// If it never has, the spot is as low as can be.
func (o Option) spotWorth(value, left float64) float64 {
	const reach, halvings = 200, 64 // in the log of the spot
	lo, hi := math.Log(o.Strike)-reach, math.Log(o.Strike)+reach
	o.Expiry = left
	for range halvings {
		middle := (lo + hi) / 2
		if o.Spot = math.Exp(middle); o.Sign*(o.BlackScholes()-value) > 0 {
			hi = middle
		} else {
			lo = middle
		}
	}
	return o.Spot
}

var bivariateRule = sync.OnceValues(func() ([]float64, []float64) { return numeric.GaussLegendre(24) })

// bivariate is the chance that two standard normals with a correlation are under a and b, by Sheppard's
// integral over the angle acos ρ. That bends sharply at small angles, so the panels double from there.
func bivariate(a, b, rho float64) float64 {
	if rho < 0 {
		return CDF(a) - bivariate(a, -b, -rho)
	}
	points, weights := bivariateRule()
	sum := 0.0
	for from := max(math.Acos(rho), 1e-9); from < math.Pi/2; from *= 2 {
		width := min(from, math.Pi/2-from)
		for i, x := range points {
			sin, cos := math.Sincos(from + width*x)
			sum += width * weights[i] * math.Exp(-(a-b)*(a-b)/(2*sin*sin)-a*b/(1+cos))
		}
	}
	return CDF(a)*CDF(b) + sum/(2*math.Pi)
}

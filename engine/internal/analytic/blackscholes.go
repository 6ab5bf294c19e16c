// Package analytic holds prices that have a closed form.
package analytic

import "math"

// An Option is a European call or put on a lognormal asset.
// Vol and Expiry must be positive.
type Option struct {
	Sign                                   float64 // +1 for a call, −1 for a put
	Spot, Strike, Rate, Yield, Vol, Expiry float64
}

// CDF is the standard normal distribution function, accurate in both tails.
func CDF(x float64) float64 { return 0.5 * math.Erfc(-x/math.Sqrt2) }

// PDF is the standard normal density.
func PDF(x float64) float64 { return math.Exp(-x*x/2) / (math.Sqrt2 * math.SqrtPi) }

// deviation is the standard deviation of the log price at expiry.
func (o Option) deviation() float64 { return o.Vol * math.Sqrt(o.Expiry) }

// D returns the d₁ and d₂ of Black and Scholes.
func (o Option) D() (d1, d2 float64) {
	s := o.deviation()
	d1 = (math.Log(o.Spot/o.Strike)+(o.Rate-o.Yield)*o.Expiry)/s + s/2
	return d1, d1 - s
}

// legs returns today's values of the share and the strike, each counted only
// where the option ends in the money.
func (o Option) legs() (share, strike float64) {
	d1, d2 := o.D()
	return o.Spot * math.Exp(-o.Yield*o.Expiry) * CDF(o.Sign*d1),
		o.Strike * math.Exp(-o.Rate*o.Expiry) * CDF(o.Sign*d2)
}

// BlackScholes is the price by Black and Scholes (1973), with Merton's yield.
func (o Option) BlackScholes() float64 {
	share, strike := o.legs()
	return max(o.Sign*(share-strike), 0)
}

// Greeks are a price's slopes: theta per year, vega and rho per 1.00.
type Greeks struct{ Delta, Gamma, Theta, Vega, Rho float64 }

// GreekNames are in the order of [Greeks.Each].
var GreekNames = [...]string{"delta", "gamma", "theta", "vega", "rho"}

// Each lists the Greeks, for treating them alike.
func (g *Greeks) Each() [5]*float64 {
	return [5]*float64{&g.Delta, &g.Gamma, &g.Theta, &g.Vega, &g.Rho}
}

// Greeks differentiates BlackScholes.
func (o Option) Greeks() Greeks {
	d1, _ := o.D()
	share, strike := o.legs()
	density := o.Spot * math.Exp(-o.Yield*o.Expiry) * PDF(d1)
	return Greeks{
		Delta: o.Sign * share / o.Spot,
		Gamma: density / (o.Spot * o.Spot * o.deviation()),
		Theta: o.Sign*(o.Yield*share-o.Rate*strike) - density*o.deviation()/(2*o.Expiry),
		Vega:  density * math.Sqrt(o.Expiry),
		Rho:   o.Sign * strike * o.Expiry,
	}
}

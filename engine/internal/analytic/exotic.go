package analytic

import "math"

// Digital is the price of 1 paid if the option ends in the money.
func (o Option) Digital() float64 {
	_, d2 := o.D()
	return math.Exp(-o.Rate*o.Expiry) * CDF(o.Sign*d2)
}

// scaledCDF is e^logScale·CDF(x), which stays finite where either factor alone would not.
func scaledCDF(logScale, x float64) float64 {
	if x > -30 {
		return math.Exp(logScale + math.Log(CDF(x)))
	}
	r := 1 / (x * x)
	return math.Exp(logScale-x*x/2) / (-x * math.Sqrt(2*math.Pi)) * (1 - r*(1-3*r*(1-5*r*(1-7*r))))
}

// A Barrier is watched continuously. The spot must not have crossed it.
type Barrier struct {
	Level  float64
	Down   bool
	In     bool
	Rebate float64 // paid at the hit for a knock-out, and at expiry for a knock-in
}

// tilt is the drift of the log price over its variance.
func (o Option) tilt() float64 { return (o.Rate-o.Yield)/(o.Vol*o.Vol) - 0.5 }

// surviving returns today's values of the share and of 1, paid only if the
// barrier is never hit and the price ends between lo and hi. It subtracts the
// paths that do hit by reflecting the spot in the barrier.
func (o Option) surviving(b Barrier, lo, hi float64) (share, cash float64) {
	if b.Down {
		lo = max(lo, b.Level)
	} else {
		hi = min(hi, b.Level)
	}
	if lo >= hi {
		return 0, 0
	}
	s, gap := o.deviation(), math.Log(b.Level/o.Spot)
	between := func(logScale, shift, tilt float64) float64 {
		upper, lower := (math.Log(o.Spot/lo)+shift)/s+tilt*s, (math.Log(o.Spot/hi)+shift)/s+tilt*s
		if upper+lower > 0 { // the small tail keeps its digits
			upper, lower = -lower, -upper
		}
		return scaledCDF(logScale, upper) - scaledCDF(logScale, lower)
	}
	chance := func(tilt float64) float64 { return max(between(0, 0, tilt)-between(2*tilt*gap, 2*gap, tilt), 0) }
	return o.Spot * math.Exp(-o.Yield*o.Expiry) * chance(o.tilt()+1), math.Exp(-o.Rate*o.Expiry) * chance(o.tilt())
}

// Barrier is the price of a barrier option, as Reiner and Rubinstein (1991) give it.
func (o Option) Barrier(b Barrier) float64 {
	lo, hi := o.Strike, math.Inf(1)
	if o.Sign < 0 {
		lo, hi = 0, o.Strike
	}
	share, cash := o.surviving(b, lo, hi)
	out := max(o.Sign*(share-o.Strike*cash), 0)
	switch {
	case b.In:
		_, never := o.surviving(b, 0, math.Inf(1))
		return max(o.BlackScholes()-out, 0) + b.Rebate*never
	case b.Rebate == 0:
		return out
	}
	return out + b.Rebate*o.Touch(b.Level)
}

// Touch is the price of 1 paid when the price first reaches a level, if that is before expiry.
func (o Option) Touch(level float64) float64 {
	gap, tilt := math.Log(level/o.Spot), o.tilt()
	hit := func(root, expiry float64) float64 {
		s, far := o.Vol*math.Sqrt(expiry), math.Abs(gap)
		return scaledCDF(tilt*gap-root*far, root*s-far/s) + scaledCDF(tilt*gap+root*far, -root*s-far/s)
	}
	if square := tilt*tilt + 2*o.Rate/(o.Vol*o.Vol); square >= 0 {
		return hit(math.Sqrt(square), o.Expiry)
	}
	// Negative rates can make that root imaginary: integrate the chance of a hit instead.
	value := math.Exp(-o.Rate*o.Expiry) * hit(math.Abs(tilt), o.Expiry)
	points, weights := fineRule()
	for i, x := range points {
		t := x * x * o.Expiry
		value += o.Rate * math.Exp(-o.Rate*t) * hit(math.Abs(tilt), t) * 2 * x * o.Expiry * weights[i]
	}
	return value
}

// Lookback is the price of how far the highest price (for a call) or the lowest
// (for a put) goes beyond the strike, which must not be on the near side of the
// spot (Conze and Viswanathan, 1991).
func (o Option) Lookback() float64 {
	s, moneyness := o.deviation(), math.Log(o.Spot/o.Strike)
	// extra is what watching adds to the European price, with eta = 2(r−q)√T/σ.
	extra := func(eta float64) float64 {
		d1 := moneyness/s + (eta+s)/2
		return o.Sign * s / eta * (scaledCDF(eta*s/2, o.Sign*d1) - scaledCDF(-eta*moneyness/s, o.Sign*(d1-eta)))
	}
	eta, value := 2*(o.Rate-o.Yield)*o.Expiry/s, 0.0
	// At rate = yield the formula is 0/0, so near there it is interpolated.
	if tiny := 1e-4 / max(s, 1); math.Abs(eta) < tiny {
		value = (extra(tiny)*(tiny+eta) + extra(-tiny)*(tiny-eta)) / (2 * tiny)
	} else {
		value = extra(eta)
	}
	return o.BlackScholes() + o.Spot*math.Exp(-o.Rate*o.Expiry)*max(value, 0)
}

// PerpetualRussian is the value of Shepp and Shiryaev (1993), with no expiry and
// the highest price so far as the strike. It is +Inf unless waiting has a cost.
func (o Option) PerpetualRussian(decay float64) float64 {
	if decay+o.Yield <= 0 || decay+o.Rate <= 0 {
		return math.Inf(1)
	}
	root := math.Sqrt(o.tilt()*o.tilt() + 2*(o.Rate+decay)/(o.Vol*o.Vol))
	low, high := -o.tilt()-root, -o.tilt()+root
	above := math.Log((1-1/low)/(1-1/high))/(high-low) + math.Log(o.Spot/o.Strike) // log distance from the boundary
	if above <= 0 {
		return o.Strike
	}
	return o.Strike * (high*math.Exp(low*above) - low*math.Exp(high*above)) / (high - low)
}

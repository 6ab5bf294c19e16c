package lattice

import (
	"errors"
	"math"
)

// deviations is how far from the path of the mean nodes are computed. A path
// leaves the band with a chance of about 1e-9, and then meets a value that is
// only slightly wrong.
const deviations = 6.5

// A Region is the part of a tree whose values are wanted: the levels Low to
// High of the steps First to Last. It may reach beyond the tree's own nodes.
type Region struct{ First, Last, Low, High int }

// A band is the nodes that can affect a region. Leaving out the rest makes the
// work grow as steps^1.5, and keeps the prices of a large tree finite.
type band struct {
	first     int     // the step it starts from
	lo, hi    float64 // its indices there
	mean, top float64 // how fast its lower and upper edges drift, in indices a step
	variance  float64 // of one move, in indices, times deviations²
	margin    float64
	width     float64 // the longest move
	extra     []span  // for each step, how far jumps and dividends have widened it; nil if there are none
}

type span struct{ lo, hi int }

func newBand(t *Tree, c *Claim, region Region) band {
	b := band{first: region.First, width: float64(t.Width())}
	b.mean, b.variance = moments(t.Probs, 0)
	b.top = b.mean
	if c.Sign > 0 || t.Model != nil {
		// A call's value lies where the share measure goes, far above the mean
		// when the variance is high. A model's calmer states drift between the two.
		top, variance := moments(t.Probs, t.Spacing)
		b.top, b.variance = top, max(b.variance, variance)
	}
	b.variance *= deviations * deviations
	// Bernstein's inequality: lopsided moves have longer tails than the normal.
	b.margin = deviations * deviations / 6 * max(b.top, b.width-b.mean)

	lag := float64(region.Last-region.First) * b.mean
	b.lo = min(float64(t.Index(region.First, region.Low)), math.Floor(float64(t.Index(region.Last, region.Low))-lag))
	b.hi = max(float64(t.Index(region.First, region.High)), math.Ceil(float64(t.Index(region.Last, region.High))-lag))
	if t.Model != nil && t.Model.Jumps != nil {
		reach := t.Model.Jumps.reach(t.Steps-b.first, t.Spacing, c.wholeTails)
		b.extra = make([]span, t.Steps+1)
		for step := b.first + 1; step <= t.Steps; step++ {
			b.extra[step] = reach
		}
	}
	b.widen(t, c)
	return b
}

// moments returns the mean and variance of a move's index, with each branch
// weighted by e^(tilt·index).
func moments(probs []float64, tilt float64) (mean, variance float64) {
	var total, square float64
	for k, p := range probs {
		x := float64(k)
		w := p * math.Exp(tilt*(x-float64(len(probs)-1)))
		total, mean, square = total+w, mean+w*x, square+w*x*x
	}
	mean /= total
	return mean, max(square/total-mean*mean, 0)
}

// ErrWidth means that jumps or dividends spread the prices over too many nodes.
var ErrWidth = errors.New("lattice: too many nodes")

// maxWidth is the most nodes in a step, and maxWork the most in a whole tree.
const maxWidth, maxWork = 1 << 20, 1e10

func (b *band) checkWork(t *Tree) error {
	lo, hi := b.at(t.Steps)
	work := float64(hi-lo) * float64(t.Steps-b.first) * float64(t.Layers())
	if t.Model != nil && t.Model.Jumps != nil {
		work *= t.Model.Jumps.cost()
	}
	if b.extra != nil && (hi-lo > maxWidth || work > maxWork) {
		return ErrWidth
	}
	return nil
}

// lowest is an index that the band never goes below.
func (b *band) lowest() int {
	if b.extra != nil {
		return int(b.lo) - b.extra[len(b.extra)-1].lo
	}
	return int(b.lo)
}

// at returns the lowest and highest index in the band at a step.
func (b *band) at(step int) (lo, hi int) {
	k := float64(step - b.first)
	reach := math.Sqrt(k*b.variance) + b.margin
	lo, hi = int(b.lo)+max(int(k*b.mean-reach), 0), int(b.hi)+min(int(k*b.top+reach)+1, int(k*b.width))
	if b.extra != nil {
		return lo - b.extra[step].lo, hi + b.extra[step].hi
	}
	return lo, hi
}

// Band returns, for each step, the indices of the nodes that can affect a
// region, whatever the claim. It is for rollbacks that keep values of their own.
func (t *Tree) Band(region Region) (func(step int) (lo, hi int), error) {
	b := newBand(t, &Claim{Sign: 1}, region)
	return b.at, new(ladder).init(t, &b)
}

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
	extra     []Span  // for each step, how far jumps and dividends have widened it; nil if there are none
}

func newBand(t *Tree, c *Claim, region Region) band {
	b := branchBand(t, c.Growth, region)
	if c.Growth == Powered {
		b.widenForPower(t, c.Power)
	}
	b.widenForJumps(t, false)
	b.widenForDrops(t, c.strike())
	return b
}

// branchBand is the band of the tree's own branches.
func branchBand(t *Tree, growth Growth, region Region) band {
	b := band{first: region.First, width: float64(t.Width())}
	b.mean, b.variance = t.Moments(0)
	b.top = b.mean
	if growth != Bounded || t.Model != nil {
		// A call's value lies where the share measure goes, far above the mean
		// when the variance is high. A model's calmer states drift between the two.
		top, variance := t.Moments(t.Spacing)
		b.top, b.variance = top, max(b.variance, variance)
	}
	b.variance *= deviations * deviations
	// Bernstein's inequality: lopsided moves have longer tails than the normal.
	b.margin = deviations * deviations / 6 * max(b.top, b.width-b.mean)
	if growth == AnyGrowth {
		b.margin = b.width * float64(t.Steps)
	}

	lag := float64(region.Last-region.First) * b.mean
	first := func(level int) float64 { return float64(t.Index(region.First, level)) }
	last := func(level int) float64 { return float64(t.Index(region.Last, level)) - lag }
	b.lo = min(first(region.Low), math.Floor(last(region.Low)))
	b.hi = max(first(region.High), math.Ceil(last(region.High)))
	return b
}

// widenForPower reaches to where the value of a power of the price lies, on either side.
func (b *band) widenForPower(t *Tree, power float64) {
	const steepest = 100 // beyond this tilt, as good as all the weight is on one branch
	tilt := min(power*t.Spacing, steepest)
	above, _ := t.Moments(tilt)
	below, _ := t.Moments(-tilt)
	b.variance = max(b.variance, deviations*deviations*b.width*b.width/4)
	b.margin += float64(t.Steps) * max(above-b.mean, b.mean-below)
}

func (b *band) widenForJumps(t *Tree, wholeTails bool) {
	if t.Model == nil || t.Model.Reach == nil {
		return
	}
	reach := t.Model.Reach(t.Steps-b.first, wholeTails)
	b.extra = make([]Span, t.Steps+1)
	for step := b.first + 1; step <= t.Steps; step++ {
		b.extra[step] = reach
	}
}

// widenForDrops stretches the band after each drop, which takes low prices further
// down, in ratio, than the nodes are lowered; and high prices less far.
func (b *band) widenForDrops(t *Tree, strike float64) {
	if t.shifts != nil && t.events != nil && b.extra == nil {
		b.extra = make([]Span, t.Steps+1)
	}
	for i := range t.events {
		if e := &t.events[i]; e.step >= b.first && e.drop > 0 {
			more := b.roomForDrop(t, t.events[i:], strike)
			for step := e.step + 1; step <= t.Steps; step++ {
				b.extra[step].Lo += more.Lo
				b.extra[step].Hi += more.Hi
			}
		}
	}
}

// roomForDrop is how many more nodes the first of some events needs, below and above.
func (b *band) roomForDrop(t *Tree, events []event, strike float64) Span {
	e, undone := &events[0], 0.0 // the shifts of this and later drops in the step
	for _, later := range events {
		if later.step == e.step {
			undone += later.shift
		}
	}
	nodes, drop := b.at(e.step+1), max(t.grown(e, e.drop, 0), t.grown(e, e.drop, 1))
	lowest := t.moving(e.step+1, nodes.Lo)
	low, high := min(lowest, lowest/t.Factor(0))*math.Exp(-undone), t.moving(e.step+1, nodes.Hi)*math.Exp(-undone)
	// Below the floor, the price is as good as zero.
	floor := min(1e-6*min(drop, strike), low)
	const stencil = 4
	return Span{
		t.NodesIn(e.shift-math.Log(max(low-drop, floor)/low)) + stencil,
		t.NodesIn(math.Log1p(-min(e.drop/high, 1))-e.shift) + stencil,
	}
}

// ErrWidth means that jumps or dividends spread the prices over too many nodes.
var ErrWidth = errors.New("lattice: too many nodes")

// MaxWidth is the most nodes in a step.
const MaxWidth = 1 << 20

// maxWork is the most nodes in a whole tree.
const maxWork = 1e10

// NodesIn is how many nodes span a log distance, capped where a rollback will refuse.
func (s Step) NodesIn(distance float64) int {
	if !(distance > 0) {
		return 0
	}
	return int(min(math.Ceil(distance/s.Spacing), MaxWidth))
}

func (b *band) checkWork(t *Tree) error {
	nodes := b.at(t.Steps)
	work := float64(nodes.Hi-nodes.Lo) * float64(t.Steps-b.first) * float64(t.Layers())
	if t.Model != nil {
		work *= 1 + t.Model.Cost
	}
	if b.extra != nil && (nodes.Hi-nodes.Lo > MaxWidth || work > maxWork) {
		return ErrWidth
	}
	return nil
}

// lowest is an index that the band never goes below.
func (b *band) lowest() int {
	if b.extra != nil {
		return int(b.lo) - b.extra[len(b.extra)-1].Lo
	}
	return int(b.lo)
}

// at returns the nodes in the band at a step.
func (b *band) at(step int) Span {
	k := float64(step - b.first)
	reach := math.Sqrt(k*b.variance) + b.margin
	nodes := Span{int(b.lo) + max(int(k*b.mean-reach), 0), int(b.hi) + min(int(k*b.top+reach)+1, int(k*b.width))}
	if b.extra != nil {
		return Span{nodes.Lo - b.extra[step].Lo, nodes.Hi + b.extra[step].Hi}
	}
	return nodes
}

// Band returns, for each step, the nodes that can affect a region if the payoff
// grows no faster than the price. It is for rollbacks that keep values of their own.
func (t *Tree) Band(region Region) (func(step int) Span, error) {
	b := newBand(t, &Claim{Growth: Linear}, region)
	return b.at, new(nodePrices).init(t, &b)
}

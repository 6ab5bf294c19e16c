package path

import (
	"math"
	"slices"
	"sort"

	"trellis/engine/internal/kernel"
	"trellis/engine/internal/lattice"
)

// An Average is an Asian option. The tree's steps must be a multiple of its fixings.
//
// A state is the sum of the fixings so far. It changes only at a fixing, so in
// between, each sum on a grid has an ordinary lattice of its own; at a fixing,
// values are interpolated across the grid (after Hull and White, 1993).
type Average struct {
	Tree     *lattice.Tree
	Sign     float64 // +1 for a call, −1 for a put
	Strike   float64
	Fixings  int
	American bool // it may be exercised at each fixing, on the average so far
	// Final, if set, is a European option's value over the last step.
	Final func(price, strike float64) float64

	step, period int // period is the steps between fixings
	band         func(step int) (lo, hi int)
	reached      [][]visit // for the first fixings, every sum at every node
	grid         []float64
	rows         [][]float64 // for each sum on the grid, the value of holding; node j is at j−base
	base, lo, hi int
}

func (a *Average) start(region lattice.Region) (err error) {
	t := a.Tree
	a.step, a.period = t.Steps, t.Steps/a.Fixings
	if a.band, err = t.Band(region); err != nil {
		return err
	}
	a.lo, a.hi = a.band(t.Steps)
	// An interpolation costs as much as about sixty nodes of the vector kernel's, and those a fifth of a scalar one.
	if float64(a.hi-a.lo)*gridSize*float64(t.Steps+60*a.Fixings)/5 > maxWork {
		return ErrWork
	}
	a.enumerate()
	return nil
}

func (a *Average) back(step int) int {
	t := a.Tree
	lo, hi := a.band(step)
	count := hi - lo + 1
	if a.step%a.period == 0 {
		a.unfix(step, lo, hi)
		count *= 60
	}
	weights := make([]float64, 0, 3)
	for _, p := range t.Probs {
		weights = append(weights, p*t.Discount)
	}
	for _, values := range a.rows {
		if a.Final != nil && a.step == t.Steps {
			break
		}
		// Nodes that the band left out take their neighbour's value.
		for j := lo; j < a.lo; j++ {
			values[j-a.base] = values[a.lo-a.base]
		}
		for j := a.hi + 1; j <= hi+t.Width(); j++ {
			values[j-a.base] = values[a.hi-a.base]
		}
		kernel.Expect(values[lo-a.base:], hi-lo+1, weights)
	}
	a.step, a.lo, a.hi = step, lo, hi
	return count * len(a.rows)
}

// unfix turns a fixing's values into those just before it, by the earlier sum.
// It takes a smoothed last step as well, for the nodes lo to hi of the step before.
func (a *Average) unfix(before, lo, hi int) {
	t, fixings := a.Tree, float64(a.Fixings)
	grid := a.gridAfter(a.step/a.period - 1)
	base := a.lo - a.period*t.Width() - 2
	rows := make([][]float64, len(grid))
	for g := range rows {
		rows[g] = make([]float64, max(a.hi, hi)-base+t.Width()+2+kernel.Slack)
	}
	if a.Final != nil && a.step == t.Steps {
		for j := lo; j <= hi; j++ {
			for g, sum := range grid {
				rows[g][j-base] = a.Final(t.Price(before, j), fixings*a.Strike-sum) / fixings
			}
		}
	} else {
		for j := a.lo; j <= a.hi; j++ {
			price := t.Price(a.step, j)
			for g, sum := range grid {
				rows[g][j-base] = a.at(j, sum+price)
			}
		}
	}
	a.grid, a.rows, a.base = grid, rows, base
}

// at is the value of a node of the current step, by cubic interpolation in the
// sum. Beyond the grid, the value is a straight line.
func (a *Average) at(index int, sum float64) float64 {
	payoff, allowed := a.Payoff(a.step, 0, sum)
	if a.step == a.Tree.Steps {
		return payoff
	}
	j, x := min(max(index, a.lo), a.hi)-a.base, a.grid
	hold := a.rows[0][j]
	if len(x) > 1 {
		k := min(max(sort.SearchFloat64s(x, sum)-1, 0), len(x)-2)
		low, high := a.rows[k][j], a.rows[k+1][j]
		slope := (high - low) / (x[k+1] - x[k])
		if hold = low + slope*(sum-x[k]); k > 0 && k < len(x)-2 {
			left := (slope - (low-a.rows[k-1][j])/(x[k]-x[k-1])) / (x[k+1] - x[k-1])
			right := ((a.rows[k+2][j]-high)/(x[k+2]-x[k+1]) - slope) / (x[k+2] - x[k])
			hold += (sum - x[k]) * (sum - x[k+1]) * (left + (sum-x[k-1])*(right-left)/(x[k+2]-x[k-1]))
		}
	}
	if allowed && payoff > hold {
		return payoff
	} else if hold < 0 {
		return 0
	}
	return hold
}

// Value implements [Claim].
func (a *Average) Value(level int, sum float64) float64 {
	return a.at(a.Tree.Index(a.step, level), sum)
}

// Payoff implements [Claim].
func (a *Average) Payoff(step, _ int, sum float64) (float64, bool) {
	if step < a.period {
		return 0, false
	}
	gain := a.Sign * (a.Figure(step, sum) - a.Strike)
	if gain < 0 {
		gain = 0
	}
	return gain, a.American && step%a.period == 0
}

// Arrive implements [Claim].
func (a *Average) Arrive(step, level int, sum float64) float64 {
	if step%a.period != 0 {
		return sum
	}
	return sum + a.Tree.Price(step, a.Tree.Index(step, level))
}

// Figure implements [Claim].
func (a *Average) Figure(step int, sum float64) float64 { return sum / float64(max(step/a.period, 1)) }

// States implements [Claim]. The first is that of the straightest path to the node.
func (a *Average) States(step, level int) (states []float64, all bool) {
	t, done := a.Tree, step/a.period
	index := t.Index(step, level)
	// along adds up the fixings on a path, given its index at each step.
	along := func(indexAt func(at int) int) (sum float64) {
		for k := 1; k <= done; k++ {
			sum += t.Price(k*a.period, indexAt(k*a.period))
		}
		return sum
	}
	straight := along(func(at int) int { return int(math.Round(float64(index) * float64(at) / float64(step))) })
	var others []float64
	if done < len(a.reached) {
		for _, v := range a.reached[done] {
			if moved := index - v.index; v.fromRoot && moved >= 0 && moved <= (step-done*a.period)*t.Width() {
				others = append(others, v.sum)
			}
		}
		others = distinct(others)
	}
	if all = others != nil && len(others) <= MaxStates; !all {
		least := along(func(at int) int { return max(index-(step-at)*t.Width(), 0) })
		most := along(func(at int) int { return min(index, at*t.Width()) })
		// A sample, within what is at all likely.
		spread := math.Exp(1.5 * a.spread(step))
		least, most, others = max(least, straight/spread), min(most, straight*spread), nil
		for i := 0.0; i <= 8 && most > least*(1+1e-9); i++ {
			others = append(others, least+(most-least)*i/8)
		}
	}
	others = slices.DeleteFunc(others, func(sum float64) bool { return same(sum, straight) })
	return append([]float64{straight}, others...), all
}

package lattice

import (
	"math"
	"sort"

	"trellis/engine/internal/work"
)

// Sum prices a European claim with no rollback: each final node's payoff times
// the chance of reaching it (sections 3.2, 3.5 and 3.7 of the paper).
func Sum(meter work.Meter, t *Tree, c *Claim) (float64, error) {
	b := newBand(t, c, Region{})
	// Nothing stands in for the nodes left out, so leave out fewer.
	b.variance *= 2
	step, pay := t.Steps, c.Pays
	if c.Final != nil {
		step, pay = step-1, func(price float64) float64 { return c.Final(0, price, c.strike()) }
	}
	nodes := b.at(step)
	sum := 0.0
	for j := nodes.Lo; j <= nodes.Hi; j++ {
		if t.logPrice(step, j) > MaxLog {
			return 0, ErrRange
		}
		if payoff := pay(t.moving(step, j)); payoff > 0 {
			sum += math.Exp(t.logChance(step, j) + math.Log(payoff))
		}
		if (j-nodes.Lo)%256 == 255 {
			if err := meter.Check(float64(j-nodes.Lo) / float64(nodes.Count())); err != nil {
				return 0, err
			}
		}
	}
	return sum * math.Pow(t.Discount, float64(step)), nil
}

func (s Step) chance(step, index int) float64 { return min(math.Exp(s.logChance(step, index)), 1) }

// logChance is the log of the chance of reaching a node from the root.
// Logs keep the factorials of thousands of steps from overflowing.
func (s Step) logChance(step, index int) float64 {
	if s.Width() == 1 {
		return logFactorial(step) + logTerm(s.Probs[1], index) + logTerm(s.Probs[0], step-index)
	}
	down, flat, up := s.Probs[0], s.Probs[1], s.Probs[2]
	// The paths to a node differ in how many ups they take. One more up means
	// one more down and two fewer flat moves.
	fewest, most := max(index-step, 0), index/2
	ratio := func(ups int) float64 {
		flats := float64(index - 2*ups)
		return flats * (flats - 1) / (float64(ups+1) * float64(step-index+ups+1)) * up * down / (flat * flat)
	}
	mode := fewest + sort.Search(most-fewest, func(i int) bool { return ratio(fewest+i) < 1 })
	// Add outwards from the largest term until the rest cannot count.
	sum := 1.0
	for ups, term := mode, 1.0; ups < most && term > 1e-18; ups++ {
		term *= ratio(ups)
		sum += term
	}
	for ups, term := mode-1, 1.0; ups >= fewest && term > 1e-18 && flat > 0; ups-- {
		term /= ratio(ups)
		sum += term
	}
	return logFactorial(step) + logTerm(up, mode) + logTerm(flat, index-2*mode) +
		logTerm(down, step-index+mode) + math.Log(sum)
}

// logTerm is log(pⁿ/n!).
func logTerm(p float64, n int) float64 {
	if n == 0 {
		return 0
	}
	return float64(n)*math.Log(p) - logFactorial(n)
}

func logFactorial(n int) float64 {
	v, _ := math.Lgamma(float64(n + 1))
	return v
}

package lattice

import (
	"math"

	"trellis/engine/internal/kernel"
	"trellis/engine/internal/work"
)

// Chances are those of a run of a step's nodes.
type Chances struct {
	Lo   int // the index of the first
	Each []float64
}

// At is the chance of a node, which is 0 outside the run.
func (c Chances) At(index int) float64 {
	if index < c.Lo || index >= c.Lo+len(c.Each) {
		return 0
	}
	return min(c.Each[index-c.Lo], 1)
}

func (c *Chances) add(index int, chance float64) {
	if c.Each == nil {
		c.Lo = index
	} else if index < c.Lo {
		c.Lo, c.Each = index, append(make([]float64, c.Lo-index), c.Each...)
	}
	if short := index + 1 - c.Lo - len(c.Each); short > 0 {
		c.Each = append(c.Each, make([]float64, short)...)
	}
	c.Each[index-c.Lo] += chance
}

// Chance is that of reaching a node from the root.
func (t *Tree) Chance(meter work.Meter, step, index int) (float64, error) {
	if t.Model == nil && t.shifts == nil {
		return t.chance(step, index), nil
	}
	chances, err := t.Chances(meter, step)
	return chances.At(index), err
}

// Chances returns the chances of a step's likely nodes. A cash dividend is
// taken at the end of its step, and may drop the price below the lattice's own nodes.
func (t *Tree) Chances(meter work.Meter, step int) (total Chances, err error) {
	states, from := make([]Chances, t.Layers()), 0
	states[0].add(0, 1)
	for from < step {
		to, drop := t.nextDrop(from, step)
		part := meter.Between(float64(from)/float64(step), float64(to)/float64(step))
		if states, err = t.advance(part, states, from, to); err != nil {
			return total, err
		}
		for state := range states {
			if drop > 0 {
				states[state] = t.dropped(states[state], to, drop)
			}
		}
		from = to
	}
	for _, chances := range states {
		for i, chance := range chances.Each {
			total.add(chances.Lo+i, chance)
		}
	}
	return total, nil
}

// nextDrop returns the first step after one by which the price has dropped, and by how much; or else the last step.
func (t *Tree) nextDrop(after, last int) (step int, drop float64) {
	step = last
	for i := range t.events {
		if e := &t.events[i]; e.drop > 0 && e.step >= after && e.step < step {
			step, drop = e.step+1, drop+t.grown(e, e.drop, 1)
		}
	}
	return step, drop
}

// dropped moves each chance to the two nodes around the price that it drops to, keeping the mean.
func (t *Tree) dropped(before Chances, step int, drop float64) (after Chances) {
	unlowered := math.Exp(t.shifts[step-1] - t.shifts[step])
	nearZero := 1e-6 * drop
	for i, chance := range before.Each {
		if chance < negligible {
			continue
		}
		node := t.moving(step, before.Lo+i)
		at := math.Log(max(node*unlowered-drop, nearZero)/node) / t.Spacing
		below := math.Floor(max(at, -maxWidth))
		share := max(math.Expm1((at-below)*t.Spacing)/math.Expm1(t.Spacing), 0)
		after.add(before.Lo+i+int(below), chance*(1-share))
		after.add(before.Lo+i+int(below)+1, chance*share)
	}
	return after
}

// advance takes the chances in each state from one step to a later one.
func (t *Tree) advance(meter work.Meter, before []Chances, from, to int) ([]Chances, error) {
	after := make([]Chances, len(before))
	for end := range after {
		moves, err := t.moves(meter.Part(end, len(after)), from, to, end)
		if err != nil {
			return nil, err
		}
		for start, chances := range before {
			for i, chance := range chances.Each {
				for k := 0; chance > 0 && k < len(moves[start].Each); k++ {
					after[end].add(chances.Lo+i+moves[start].Lo+k, chance*moves[start].Each[k])
				}
			}
		}
	}
	return after, nil
}

// moves returns, for each state at one step, the chances of rising each number
// of nodes by a later step and then being in a given state.
func (t *Tree) moves(meter work.Meter, from, to, end int) ([]Chances, error) {
	stretch := Tree{Step: t.Step, Steps: to - from, Model: t.Model}
	b := newBand(&stretch, &Claim{wholeTails: true}, Region{})
	if err := b.checkWork(&stretch); err != nil {
		return nil, err
	}
	lo, hi := b.at(stretch.Steps)
	moves := make([]Chances, t.Layers())
	if t.Model == nil {
		for j := lo; j <= hi; j++ {
			moves[0].add(j, t.chance(stretch.Steps, j))
		}
		return moves, meter.Check(1)
	}
	// Moves are the same at every price, so rolling back a claim that pays 1 at a
	// single node gives, at each distance below it, the chance of rising that far.
	// Jumps are the same only at every coarse node, so for them the mean is out by about 1e-7.
	base, top := -hi, 2-b.lowest()
	layers := make([][]float64, t.Layers())
	for state := range layers {
		layers[state] = make([]float64, top-base+1+kernel.Slack)
	}
	layers[end][-base] = 1
	m := newMover(t, 1)
	for at := to - 1; at >= from; at-- {
		m.expect(at, layers, base, span{base, top}, span{base, top - 2})
		for _, values := range layers {
			clear(values[top-1-base:])
		}
		if err := meter.Check(float64(to-at) / float64(to-from)); err != nil {
			return nil, err
		}
	}
	for state, values := range layers {
		for j := lo; j <= hi; j++ {
			moves[state].add(j, values[-j-base])
		}
	}
	return moves, nil
}

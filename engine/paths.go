package engine

import (
	"math"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/numeric"
	"trellis/engine/internal/path"
	"trellis/engine/internal/work"
)

// pathClaim returns the rollback of a lookback, Russian or Asian option.
func (p Problem) pathClaim(t *lattice.Tree) path.Claim {
	c := p.Contract
	if c.Payoff == Asian {
		claim := &path.Average{Tree: t, Sign: c.sign(), Strike: c.Strike, Fixings: c.Fixings, American: c.Exercise == American}
		if p.Settings.Refine {
			final := p.lastStep(t)
			claim.Final = func(price, strike float64) float64 { return final(0, price, strike) }
		}
		return claim
	}
	claim := &path.Extreme{Tree: t, Side: c.side(), SoFar: c.Extreme, Strike: c.Strike, Floating: c.Payoff == LookbackFloating, Decay: c.Decay}
	if bermudan, _ := p.bermudanSteps(t); c.Exercise != European {
		claim.Early = func(step int) bool { return c.Exercise == American || bermudan[step] }
	}
	if p.Settings.Refine {
		claim.SoFar, claim.Between = c.threshold(), true
	}
	return claim
}

// threshold is the price beyond which a new extreme changes the payoff.
func (c Contract) threshold() float64 {
	if c.Payoff == LookbackFixed && c.side()*(c.Strike-c.Extreme) > 0 {
		return c.Strike
	}
	return c.Extreme
}

// alignWithExtreme moves a tree's root so that the extreme lies halfway between two levels.
func (p Problem) alignWithExtreme(t *lattice.Tree) {
	rung := -t.LogDown * p.Contract.side()
	gap := math.Log(p.Contract.threshold() / t.Spot)
	t.Spot *= math.Exp(gap - (math.Floor(gap/rung)+0.5)*rung)
}

// readPath prices a path-dependent problem from today's nodes, all with today's state.
func (p Problem) readPath(meter work.Meter, t *lattice.Tree, paste bool) (today reading, err error) {
	claim, stride, count, reach := p.pathClaim(t), 2/t.Width(), 3, 2
	if extreme, ok := claim.(*path.Extreme); ok {
		count, reach = 5, 10
		if paste && p.Contract.Exercise == American {
			extreme.Paste = p.diffusion()
		}
	}
	err = path.Roll(meter, t, claim, lattice.Region{Low: -reach, High: reach}, func(int) {
		states, _ := claim.States(0, 0)
		first, inward := stride, -stride
		if extreme, ok := claim.(*path.Extreme); ok {
			// No node may lie beyond the extreme.
			first, inward = int(extreme.Side)*min(2, extreme.Top()/stride)*stride, -int(extreme.Side)*stride
		}
		points := make([]numeric.Point, count)
		for i := range points {
			level := first + i*inward
			points[i] = numeric.Point{X: t.Price(0, t.Index(0, level)), Y: claim.Value(level, states[0])}
		}
		if p.Settings.Refine && isExercised(claim, first+(count-1)*inward, states[0]) && first == 0 {
			// The curve bends sharply at the exercise boundary, so it must not be
			// extended from there to the extreme. Beyond that lies its mirror image.
			beyond := -inward
			ghost := numeric.Point{X: t.Price(0, t.Index(0, beyond)), Y: claim.Value(beyond, float64(2*stride-1))}
			points = []numeric.Point{ghost, points[0], points[1]}
		}
		today = p.interpolate(points, isExercised(claim, 0, states[0]))
	})
	return today, err
}

// isExercised reports whether a node of today is.
func isExercised(claim path.Claim, level int, state float64) bool {
	payoff, allowed := claim.Payoff(0, level, state)
	return allowed && payoff > 0 && claim.Value(level, state) <= payoff*(1+1e-13)
}

// pathWorkings calls found for each node of a window, last step first, with the
// arithmetic of its first state, or of every state if all is true.
func (p Problem) pathWorkings(meter work.Meter, t *lattice.Tree, w Window, all bool, found func(Working)) error {
	claim := p.pathClaim(t)
	each := func(step int) {
		lo, hi := w.indices(t, step)
		for j := lo; j <= hi && step >= w.FirstStep && step <= w.LastStep; j += w.EveryNode {
			node := Node{Step: step, Level: t.Level(step, j), Spot: t.Price(step, j)}
			states, complete := claim.States(step, node.Level)
			if !all {
				states = states[:1]
			}
			working := Working{Sampled: !complete}
			for _, state := range states {
				working.States = append(working.States, pathState(t, claim, node, state))
			}
			node.Value, node.Exercised = working.States[0].Value, working.States[0].Exercised
			working.Node = node
			found(working)
		}
	}
	// A node is worked out from the values of the step after it.
	region := lattice.Region{First: min(w.FirstStep+1, t.Steps), Last: min(w.LastStep+1, t.Steps), Low: w.Low - 1, High: w.High + 1}
	return path.Roll(meter, t, claim, region, func(step int) {
		if step == t.Steps {
			each(step)
		}
		each(step - 1)
	})
}

func pathState(t *lattice.Tree, claim path.Claim, node Node, state float64) State {
	s := State{Path: claim.Figure(node.Step, state), Discount: t.Discount}
	s.Payoff, s.CanExercise = claim.Payoff(node.Step, node.Level, state)
	if s.Value = s.Payoff; node.Step == t.Steps {
		s.CanExercise = false
		return s
	}
	for k := t.Width(); k >= 0; k-- {
		step, index := node.Step+1, t.Index(node.Step, node.Level)+k
		level := t.Level(step, index)
		term := Term{branchName(t, k), t.Probs[k], t.Price(step, index), claim.Value(level, claim.Arrive(step, level, state))}
		s.Terms, s.Hold = append(s.Terms, term), s.Hold+t.Discount*term.Weight*term.Value
	}
	if s.Exercised = s.CanExercise && s.Payoff > s.Hold*(1+1e-12); !s.Exercised {
		s.Value = s.Hold
	}
	return s
}

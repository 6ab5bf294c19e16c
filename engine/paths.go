package engine

import (
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/path"
	"trellis/engine/internal/work"
)

func (c Contract) extreme() path.Extreme {
	return path.Extreme{
		Side: c.side(), SoFar: c.Extreme, Strike: c.Strike, Decay: c.Decay,
		Fixed: c.Payoff == LookbackFixed, Floating: c.Payoff == LookbackFloating,
	}
}

// pathClaim returns the rollback of a lookback, Russian or Asian option.
func (p Problem) pathClaim(t *lattice.Tree, paste bool) path.Claim {
	c, claim := p.Contract, p.claim(t)
	rules := path.Rules{Refined: p.Settings.Refine}
	if c.Exercise != European {
		rules.Early = claim.Exercisable
	}
	if paste && claim.American {
		rules.Pasting = p.diffusion()
	}
	if c.Payoff != Asian {
		return c.extreme().On(t, rules)
	} else if p.Settings.Refine {
		rules.Final = func(price, strike float64) float64 { return claim.Final(0, price, strike) }
	}
	return path.Average{Ramp: *claim.Ramp, Fixings: c.Fixings}.On(t, rules)
}

// readPath prices a path-dependent problem from today's nodes, all with today's state.
func (p Problem) readPath(meter work.Meter, t *lattice.Tree, paste bool) (today reading, err error) {
	claim := p.pathClaim(t, paste)
	err = path.Roll(meter, t, claim, claim.Beside(), func(int) {
		today = p.interpolate(claim.Curve(), path.IsExercised(claim, 0))
	})
	return today, err
}

// pathWorkings calls found for each node of a window, last step first, with the
// arithmetic of its first state, or of every state if all is true.
func (p Problem) pathWorkings(meter work.Meter, t *lattice.Tree, w Window, all bool, found func(Working)) error {
	claim := p.pathClaim(t, false)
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

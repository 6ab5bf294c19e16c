package engine

import (
	"fmt"
	"math"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/scheme"
)

var schemes = func() map[Method]*scheme.Scheme {
	byName := map[Method]*scheme.Scheme{}
	for _, s := range scheme.All {
		byName[Method(s.Name)] = s
	}
	return byName
}()

// Two schemes match the mean of the log price, and so miss the forward price.
// A small miss earns a notice, a large one a refusal.
const notableMiss, maxMiss = 0.002, 0.05

// steps is the step count that the method really uses.
func (p Problem) steps() int {
	if fixings := p.Contract.Fixings; fixings > 0 { // each must fall on a step
		return (p.Settings.Steps + fixings - 1) / fixings * fixings
	} else if p.Settings.Method == LeisenReimer {
		return p.Settings.Steps | 1
	}
	return p.Settings.Steps
}

func (p Problem) withSteps(steps int) Problem {
	p.Settings.Steps = steps
	return p
}

func (p Problem) withMethod(method Method) Problem {
	p.Settings.Method = method
	return p
}

// layOut builds the problem's tree, valid or not.
func (p Problem) layOut() *lattice.Tree {
	s, steps := p.Settings, p.steps()
	dt := p.Contract.Expiry / float64(steps)
	step := schemes[s.Method].Step(scheme.Inputs{
		Spot: p.option().Spot, Strike: p.Contract.Strike, Drift: p.Market.drift(), Vol: p.Model.Vol,
		Dt: dt, Steps: steps, Shape: scheme.Shape{Stretch: s.Stretch, Up: s.Up, Down: s.Down},
	})
	t := &lattice.Tree{Step: step, Steps: steps, Dt: dt, Spot: p.Market.Spot, Drift: p.Market.drift(), Discount: math.Exp(-p.Market.Rate * dt)}
	if p.Model.Kind != Lognormal {
		p.model().Lay(t, s.Stretch)
	}
	return t
}

// tree builds the problem's tree, or refuses with settings that would work.
func (p Problem) tree() (*lattice.Tree, error) {
	if err := p.checkDiffusion(); err != nil {
		return nil, err
	}
	t := p.layOut()
	fault := p.fault(t, 0)
	if fault == "" {
		p.schedule(t)
		if barrier := p.watched(); p.Settings.Refine && barrier != nil {
			barrier.Align(t)
		} else if p.Settings.Refine && p.Contract.watchesExtreme() {
			p.Contract.extreme().Align(t)
		}
		return t, nil
	}
	if p.Settings.Method == Custom {
		growth := math.Exp(p.Market.drift() * t.Dt)
		field := "up"
		if p.Settings.Down > growth {
			field = "down"
		}
		return nil, refuse(field, "%s with up %s and down %s; put one step's growth, %s, between them",
			fault, plain(p.Settings.Up), plain(p.Settings.Down), apart(growth, p.Settings.Up, p.Settings.Down))
	}
	return nil, &hindrance{"steps", fault + " with " + stepCount(t.Steps)}
}

// fault says what is wrong with a tree, if anything. The up and down
// probabilities must be at least margin.
func (p Problem) fault(t *lattice.Tree, margin float64) string {
	if !(t.Spacing > 0 && t.Spacing < 50 && math.Abs(t.LogDown) < 100) {
		return "one step's move is too large or too small to compute"
	}
	if p.Settings.Refine && (p.watched() != nil || p.Contract.watchesExtreme()) && t.Spacing > 0.5 {
		return "the nodes are too far apart to refine between"
	}
	for state := -1; state < t.Layers(); state++ {
		probs := t.ProbsIn(min(state+1, 1), max(state, 0)) // the first step's, then each state's
		for k := t.Width(); k >= 0; k-- {
			name := branchName(t, k)
			if prob := probs[k]; !(prob >= 0 && prob <= 1) || (name != "middle" && prob < margin) {
				if t.Layers() > 1 && state >= 0 {
					name += " (" + p.model().States[state].Name + ")"
				}
				return fmt.Sprintf("the %s probability is %s", name, improbable(prob))
			}
		}
	}
	if miss := p.forwardMiss(t); !(miss <= maxMiss) {
		return fmt.Sprintf("the lattice's mean price misses the forward price by more than %s", percent(maxMiss))
	}
	return ""
}

// improbable writes a number outside [0, 1] with enough digits to show that it is.
func improbable(prob float64) string {
	if prob > 1 && prob < 1.01 {
		return apart(prob, 1)
	}
	return fmt.Sprintf("%.3g", prob)
}

func branchName(t *lattice.Tree, k int) string {
	return [...]string{"down", "middle", "up"}[2*k/t.Width()]
}

func (p Problem) forwardMiss(t *lattice.Tree) float64 {
	if t.Model != nil {
		return 0
	}
	return math.Abs(math.Expm1(float64(t.Steps) * (math.Log(t.Growth()) - p.Market.drift()*t.Dt)))
}

// treeNotices says what a user should know about a sound tree.
func (p Problem) treeNotices(t *lattice.Tree) []string {
	notices := p.barrierNotices(t)
	if p.Contract.Payoff == Digital && !p.Settings.Refine {
		notices = append(notices, "A digital's payoff jumps at the strike, so this lattice's price swings with where its nodes fall, and can be some percent out. Refine, or the reference, removes that.")
	}
	if p.Contract.watchesExtreme() && !p.Settings.Refine {
		notices = append(notices, "The lattice sees the price only at its steps, and so misses extremes between them. The reference, and refine, watch continuously; the gap shrinks as 1/√steps.")
	}
	if t.Steps != p.Settings.Steps && p.Contract.Payoff == Asian {
		notices = append(notices, fmt.Sprintf("Each fixing must fall on a step, so the lattice has %s.", stepCount(t.Steps)))
	} else if t.Steps != p.Settings.Steps {
		notices = append(notices, fmt.Sprintf("%s needs an odd number of steps, so it used %s.", p.Settings.Method, grouped(t.Steps)))
	}
	if _, moved := p.bermudanSteps(t); moved {
		notices = append(notices, "Each exercise time was moved to the nearest step.")
	}
	if miss := p.forwardMiss(t); miss > notableMiss {
		notices = append(notices, fmt.Sprintf("This lattice's mean price misses the forward price by %.2g%%; more steps shrink that.", 100*miss))
	}
	if p.Settings.Method != Custom && p.Model.Vol*math.Sqrt(t.Dt) > 1 {
		notices = append(notices, "The steps are very coarse for this volatility, so the price may be far from the reference; use more steps.")
	}
	return notices
}

func (p Problem) claim(t *lattice.Tree) *lattice.Claim {
	c := p.Contract
	claim := &lattice.Claim{Pays: c.payoff, Growth: lattice.Linear, Plain: c.Payoff == Vanilla, Barrier: p.watched(), American: c.Exercise == American}
	if c.Payoff != Digital {
		claim.Ramp = &lattice.Ramp{Sign: c.sign(), Strike: c.Strike}
	}
	if c.Type == Put {
		claim.Growth = lattice.Bounded
	}
	claim.Bermudan, _ = p.bermudanSteps(t)
	if p.Settings.Refine {
		claim.Final = p.lastStep(t)
	}
	return claim
}

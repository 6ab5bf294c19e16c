package engine

import (
	"cmp"
	"fmt"
	"math"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/lattice"
)

// The limits on a model's parameters.
const (
	maxEvents = 500 // jumps, or switches of either kind, expected before expiry
	maxJump   = 3   // of a log jump's mean and deviation
)

func (p Problem) checkModel() error {
	m, expiry := p.Model, p.Contract.Expiry
	if err := oneOf("model", m.Kind, Lognormal, Markov, Merton, Regime); err != nil {
		return err
	}
	if p.Settings.Method != Custom {
		if err := within("vol", m.Vol, 0, maxVol, percent); err != nil {
			return err
		}
	}
	often := min(maxEvents/expiry, 1e6)
	for _, parameter := range [...]struct {
		field         string
		of            ModelKind
		value, lo, hi float64
		spell         func(float64) string
	}{
		{"vol-up", Markov, m.VolUp, 0, maxVol, percent},
		{"vol-flat", Markov, m.VolFlat, 0, maxVol, percent},
		{"vol-down", Markov, m.VolDown, 0, maxVol, percent},
		{"jump-rate", Merton, m.JumpRate, 0, often, plain},
		{"jump-mean", Merton, m.JumpMean, -maxJump, maxJump, plain},
		{"jump-vol", Merton, m.JumpVol, 0, maxJump, percent},
		{"regime-vol", Regime, m.RegimeVol, 0, maxVol, percent},
		{"switch-rate", Regime, m.SwitchRate, 0, often, plain},
		{"return-rate", Regime, m.ReturnRate, 0, often, plain},
	} {
		if parameter.of != m.Kind && parameter.value != 0 {
			return refuse(parameter.field, "%s applies only to model %s; choose that, or leave it out", parameter.spell(parameter.value), parameter.of)
		}
		if err := within(parameter.field, parameter.value, parameter.lo, parameter.hi, parameter.spell); err != nil {
			return err
		}
	}
	if weighted := m.JumpRate * expiry * math.Exp(m.JumpMean+m.JumpVol*m.JumpVol/2); weighted > 2*maxEvents {
		return refuse("jump-rate", "%s jumps a year of this size multiply the price beyond what can be computed; use fewer or smaller jumps", plain(m.JumpRate))
	}
	return nil
}

// A state is one of the volatilities that a model moves among.
type state struct {
	name, field string
	vol         float64
}

// states lists a model's states in the order of the lattice's layers.
func (m Model) states() []state {
	switch m.Kind {
	case Markov:
		return []state{
			{"after flat", "vol-flat", cmp.Or(m.VolFlat, m.Vol)},
			{"after up", "vol-up", cmp.Or(m.VolUp, m.Vol)},
			{"after down", "vol-down", cmp.Or(m.VolDown, m.Vol)},
		}
	case Regime:
		other := m.RegimeVol
		if m.SwitchRate == 0 { // it is never reached, and so must not widen the grid
			other = m.Vol
		}
		return []state{{"today's regime", "vol", m.Vol}, {"other regime", "regime-vol", other}}
	}
	return []state{{"", "vol", m.Vol}}
}

func (m Model) highestVol() float64 {
	highest := m.Vol
	for _, s := range m.states() {
		highest = max(highest, s.vol)
	}
	return highest
}

// withVol returns the model with one volatility in every state.
func (m Model) withVol(vol float64) Model {
	if m.Vol, m.VolUp, m.VolFlat, m.VolDown = vol, 0, 0, 0; m.Kind == Regime {
		m.RegimeVol = vol
	}
	return m
}

// addModel lays a model out on a tree: one grid, spaced for the highest
// volatility, on which each state sets how often the price moves.
func (p Problem) addModel(t *lattice.Tree) {
	m, highest := p.Model, p.Model.highestVol()
	stretch, logGrowth := p.Settings.Stretch, t.Drift*t.Dt
	dx := stretch * highest * math.Sqrt(t.Dt)
	model, excess := &lattice.Model{}, 0.0
	if m.Kind == Merton && m.JumpRate > 0 && dx > 1e-9 && dx < 50 {
		model.Jumps = lattice.NewJumps(m.JumpRate*t.Dt, m.JumpMean, m.JumpVol, dx)
		logGrowth -= model.Jumps.LogGrowth
		excess = min(max(model.Jumps.Excess/(dx*dx), 0), 0.25/(stretch*stretch))
	}
	step := func(vol float64) lattice.Step {
		size := vol / highest / stretch // of its deviation, in nodes
		return lattice.Spread(dx, size*size-excess, logGrowth)
	}
	for _, s := range m.states() {
		model.States = append(model.States, step(s.vol).Probs)
	}
	switch m.Kind {
	case Markov:
		model.Start = step(m.Vol).Probs
	case Regime:
		// The chain's exact transition probabilities over a step.
		total := max(m.SwitchRate+m.ReturnRate, 1e-300)
		mixed := -math.Expm1(-total*t.Dt) / total
		model.Switch = []float64{m.SwitchRate * mixed, m.ReturnRate * mixed}
	}
	t.Step, t.Model = step(highest), model
}

// checkDiffusion refuses a model whose lattice would have no width in some state.
func (p Problem) checkDiffusion() error {
	if p.Model.Kind == Lognormal {
		return nil
	}
	for _, s := range append(p.Model.states(), state{field: "vol", vol: p.Model.Vol}) {
		if s.vol*math.Sqrt(p.Contract.Expiry) < 1e-6 {
			return &hindrance{s.field, fmt.Sprintf("%s over %s is too little for the lattice of model %s", percent(s.vol), years(p.Contract.Expiry), p.Model.Kind)}
		}
	}
	return nil
}

// european is the closed form of a model that has one, and its name.
func (m Model) european(o analytic.Option) (float64, Method) {
	if m.Kind == Merton {
		return o.Merton(m.JumpRate, m.JumpMean, m.JumpVol), MertonSeries
	}
	return o.Regime(m.RegimeVol, m.SwitchRate, m.ReturnRate), RegimeIntegral
}

// describeModel adds a model's figures to a lattice's description.
func (p Problem) describeModel(t *lattice.Tree, l *Lattice) {
	if jumps := t.Model.Jumps; jumps != nil {
		l.ProbJump = 1 - jumps.Stay
	}
	for i, s := range p.Model.states() {
		if probs := t.Model.States[i]; s.name != "" {
			described := StateStep{Name: s.name, Vol: s.vol, ProbUp: probs[2], ProbMiddle: probs[1], ProbDown: probs[0]}
			if t.Model.Switch != nil {
				described.ProbSwitch = t.Model.Switch[i]
			}
			l.States = append(l.States, described)
		}
	}
}

// reachable reports whether the price can be at a node in a state.
func (p Problem) reachable(state, step, level int) bool {
	if step == 0 {
		return state == 0
	}
	// The move that led here must have come from inside the lattice.
	from := level - [...]int{0, 1, -1}[state]
	return p.Model.Kind != Markov || max(from, -from) < step
}

package engine

import (
	"errors"
	"fmt"
	"math"

	"trellis/engine/internal/fault"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/model"
)

func (m Model) parameters() model.Parameters {
	return model.Parameters{
		Kind: string(m.Kind), Vol: m.Vol, VolUp: m.VolUp, VolFlat: m.VolFlat, VolDown: m.VolDown,
		JumpRate: m.JumpRate, JumpMean: m.JumpMean, JumpVol: m.JumpVol,
		RegimeVol: m.RegimeVol, SwitchRate: m.SwitchRate, ReturnRate: m.ReturnRate,
	}
}

func (p Problem) model() *model.Model {
	m, _ := model.Declare(p.Model.parameters(), p.Contract.Expiry) // it has been checked
	return &m
}

func (p Problem) checkModel() error {
	var refusal *fault.Refusal
	if _, err := model.Declare(p.Model.parameters(), p.Contract.Expiry); errors.As(err, &refusal) {
		return (*InputError)(refusal)
	} else if p.Settings.Method == Custom {
		return nil
	}
	return within("vol", p.Model.Vol, 0, maxVol, percent)
}

// withVol returns the model with one volatility in every state.
func (m Model) withVol(vol float64) Model {
	q := m.parameters().WithVol(vol)
	m.Vol, m.VolUp, m.VolFlat, m.VolDown, m.RegimeVol = q.Vol, q.VolUp, q.VolFlat, q.VolDown, q.RegimeVol
	return m
}

// checkDiffusion refuses a model whose lattice would have no width in some state.
func (p Problem) checkDiffusion() error {
	if p.Model.Kind == Lognormal {
		return nil
	}
	for _, s := range append(p.model().States, model.State{Field: "vol", Vol: p.Model.Vol}) {
		if s.Vol*math.Sqrt(p.Contract.Expiry) < 1e-6 {
			return &hindrance{s.Field, fmt.Sprintf("%s over %s is too little for the lattice of model %s", percent(s.Vol), years(p.Contract.Expiry), p.Model.Kind)}
		}
	}
	return nil
}

// describeModel adds a model's figures to a lattice's description.
func (p Problem) describeModel(t *lattice.Tree, l *Lattice) {
	copied := *t
	layout := p.model().Lay(&copied, p.Settings.Stretch)
	l.ProbJump = layout.Jump
	for i, s := range p.model().States {
		if probs := t.Model.Probs[i]; s.Name != "" {
			described := StateStep{Name: s.Name, Vol: s.Vol, ProbUp: probs[2], ProbMiddle: probs[1], ProbDown: probs[0]}
			if layout.Switches != nil {
				described.ProbSwitch = layout.Switches[i]
			}
			l.States = append(l.States, described)
		}
	}
}

// reachable reports whether the price can be at a node in a state.
func (p Problem) reachable(state, step, level int) bool {
	if step == 0 || p.Model.Kind != Markov {
		return step > 0 || state == 0
	}
	return p.model().Reachable(state, step, level)
}

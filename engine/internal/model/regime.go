package model

import (
	"math"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/grid"
	"trellis/engine/internal/lattice"
)

// regime switches between two volatilities, on one grid in the manner of Yuen and Yang (2010).
var regime = kind{
	name: "regime",
	parameters: func(p *Parameters, often float64) []parameter {
		return []parameter{
			volatility("regime-vol", &p.RegimeVol),
			frequency("switch-rate", &p.SwitchRate, often), frequency("return-rate", &p.ReturnRate, often),
		}
	},
	declare: declareRegime,
}

func declareRegime(p Parameters, _ float64) (Model, error) {
	other := p.RegimeVol
	if p.SwitchRate == 0 { // it is never reached, and so must not widen the grid
		other = p.Vol
	}
	states := []State{
		{Name: "today's regime", Field: "vol", Vol: p.Vol, Mark: "1"},
		{Name: "other regime", Field: "regime-vol", Vol: other, Mark: "2", Rank: 1},
	}
	integral := func(o analytic.Option) float64 { return o.Regime(p.RegimeVol, p.SwitchRate, p.ReturnRate) }
	return Model{
		States: states, Variance: max(p.Vol*p.Vol, (p.Vol*p.Vol+p.RegimeVol*p.RegimeVol)/2),
		Lay: func(t *lattice.Tree, stretch float64) Layout {
			m := newSharedGrid(t, highestVol(p.Vol, states), stretch).lay(t, p.Vol, states)
			return laySwitches(m, p, t.Dt)
		},
		LastStep: analytic.Option.Lognormal,
		HasLimit: true,
		Formula:  Formula{Name: "regime-integral", Price: integral},
		OnGrid: func(g *grid.Problem) {
			if p.SwitchRate > 0 {
				g.Regimes = []grid.Regime{{Vol: p.Vol, Leave: p.SwitchRate}, {Vol: other, Leave: p.ReturnRate}}
			}
		},
		Words: Words{FirstOnly: "in today's regime", States: "One step's probabilities in each regime."},
	}, nil
}

func laySwitches(m *lattice.Model, p Parameters, dt float64) Layout {
	// The chain's exact transition probabilities over a step.
	total := max(p.SwitchRate+p.ReturnRate, 1e-300)
	mixed := -math.Expm1(-total*dt) / total
	leaves, returns := p.SwitchRate*mixed, p.ReturnRate*mixed
	switches := []float64{leaves, returns}

	m.Leads = func(state, _ int) []lattice.Lead {
		return []lattice.Lead{
			{State: state, Share: 1 - switches[state]},
			{State: 1 - state, Share: switches[state], Name: "switch"},
		}
	}
	m.Expectation = func(discount float64) lattice.Expectation {
		today, other := lattice.Weights(m.Probs[0], discount), lattice.Weights(m.Probs[1], discount)
		return func(_ int, v lattice.Values, _, want lattice.Span) {
			from, count := want.Lo-v.Base, want.Count()+2
			here, there := v.Layers[0][from:][:count], v.Layers[1][from:][:count]
			for j, value := range here {
				gap := there[j] - value
				here[j], there[j] = value+leaves*gap, there[j]-returns*gap
			}
			v.Branch(0, want, today)
			v.Branch(1, want, other)
		}
	}
	return Layout{Switches: switches}
}

package engine

import (
	"trellis/engine/internal/market"
	"trellis/engine/internal/model"
	"trellis/engine/internal/payoff"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/schedule"
	"trellis/engine/internal/scheme"
)

// check hands each part its own inputs. With an error, the problem is as much as can be told.
func check(p Problem) (*problem.Problem, error) {
	c, m, s := p.Contract, p.Model, p.Settings
	dividends := make([]market.Dividend, len(p.Market.Dividends))
	for i, d := range p.Market.Dividends {
		dividends[i] = market.Dividend(d)
	}
	checked, err := problem.Check(problem.Inputs{
		Terms: payoff.Terms{
			Kind: string(c.Payoff), Type: string(c.Type), Strike: c.Strike, Cash: c.Cash,
			Barrier: c.Barrier, Knock: string(c.Knock), Rebate: c.Rebate,
			Extreme: c.Extreme, Decay: c.Decay, Fixings: c.Fixings,
		},
		Schedule: schedule.Schedule{Expiry: c.Expiry, Style: string(c.Exercise), Times: c.ExerciseTimes},
		Market: market.Market{
			Spot: p.Market.Spot, Rate: p.Market.Rate, Yield: p.Market.Yield,
			Dividends: dividends, DividendModel: string(p.Market.DividendModel),
		},
		Parameters: model.Parameters{
			Kind: string(m.Kind), Vol: m.Vol, VolUp: m.VolUp, VolFlat: m.VolFlat, VolDown: m.VolDown,
			JumpRate: m.JumpRate, JumpMean: m.JumpMean, JumpVol: m.JumpVol,
			RegimeVol: m.RegimeVol, SwitchRate: m.SwitchRate, ReturnRate: m.ReturnRate,
		},
		Settings: problem.Settings{
			Method: string(s.Method), Steps: s.Steps, Refine: s.Refine,
			Shape: scheme.Shape{Stretch: s.Stretch, Up: s.Up, Down: s.Down},
		},
	})
	return checked, public(err)
}

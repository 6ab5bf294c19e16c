package scheme

import (
	"cmp"
	"math"
	"slices"

	"trellis/engine/internal/fault"
	"trellis/engine/internal/lattice"
)

// A Shape is the user's own say in a step. What is not given is 0.
type Shape struct {
	Stretch            float64
	Up, Down           float64
	UpPrice, DownPrice float64
	ProbUp, ProbMiddle float64
}

// HasMoves reports whether it says where the first step leads.
func (s Shape) HasMoves() bool { return s.Up != 0 || s.UpPrice != 0 }

// HasProbs reports whether it overrides any probability.
func (s Shape) HasProbs() bool { return s.ProbUp != 0 || s.ProbMiddle != 0 }

// SettleMoves turns prices into factors, and fills in a down move that undoes the up move.
func (s *Shape) SettleMoves(spot float64, adds bool) error {
	byPrices := s.UpPrice != 0 || s.DownPrice != 0
	if byPrices && (s.Up != 0 || s.Down != 0) {
		return fault.Refuse("up-price", "the moves are given both as prices and as factors; leave one kind out")
	} else if byPrices {
		s.Up, s.Down = s.UpPrice/spot, s.DownPrice/spot
	}
	if s.Down == 0 && adds {
		s.Down = 2 - s.Up
	} else if s.Down == 0 {
		s.Down = 1 / s.Up
	}
	if !byPrices || spot <= 0 {
		return nil
	}
	price := func(field string, factor float64) error {
		return fault.Within(field, factor*spot, spot/maxFactor, spot*maxFactor, fault.Plain)
	}
	if err := cmp.Or(price("up-price", s.Up), price("down-price", s.Down)); err != nil || s.Up > s.Down {
		return err
	}
	return fault.Refuse("up-price", fault.Plain(s.UpPrice), " is not above the down price, ", fault.Plain(s.Down*spot),
		"; use a higher up-price or a lower down-price")
}

const maxStretch, maxFactor = 10, 1e3

// Check refuses a shape that is out of range.
func (s Shape) Check(givenMoves bool) error {
	if err := cmp.Or(fault.Within("prob-middle", s.ProbMiddle, 0, 1, fault.Plain),
		fault.Within("prob-up", s.ProbUp, 0, 1-s.ProbMiddle+1e-15, fault.Plain)); err != nil {
		return err
	}
	if !givenMoves {
		return fault.Within("stretch", s.Stretch, 1, maxStretch, fault.Plain)
	}
	factor := func(field string, x float64) error {
		return fault.Within(field, x, 1/maxFactor, maxFactor, fault.Plain)
	}
	if err := cmp.Or(factor("up", s.Up), factor("down", s.Down)); err != nil || s.Up > s.Down {
		return err
	}
	return fault.Refuse("up", fault.Plain(s.Up), " is not above the down factor, ", fault.Plain(s.Down),
		"; use a larger up or a smaller down")
}

// Override gives a step the probabilities that were given. With only the middle's, the others match the growth.
func (s Shape) Override(step lattice.Step, growth float64) []float64 {
	top := step.Width()
	if step.Probs = slices.Clone(step.Probs); s.ProbMiddle > 0 {
		step.Probs[1] = s.ProbMiddle
	}
	if s.ProbUp == 0 {
		return step.Matching(growth)
	}
	if step.Probs[top], step.Probs[0] = s.ProbUp, 1-s.ProbUp; top == 2 {
		step.Probs[0] = math.Round((step.Probs[0]-step.Probs[1])*1e15) / 1e15 // so that 1 − 0.7 − 0.3 is 0
	}
	return step.Probs
}

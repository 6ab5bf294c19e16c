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
	if s.Down == 0 && adds && s.Up >= 2 && !byPrices {
		return fault.Refuse("up", fault.Plain(s.Up), " is a factor, and a fall of as much would leave no price; ",
			"give the prices after one step as up-price and down-price")
	} else if s.Down == 0 && adds {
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
	if err := s.checkProbs(); err != nil {
		return err
	} else if !givenMoves {
		return fault.Within("stretch", s.Stretch, 1, maxStretch, fault.Plain)
	}
	factor := func(field string, x float64) error {
		return fault.Within(field, x, 1/maxFactor, maxFactor, fault.Plain)
	}
	if err := cmp.Or(factor("up", s.Up), factor("down", s.Down)); err != nil || s.Up > s.Down {
		return err
	}
	return fault.Refuse("up", fault.Plain(s.Up), " is not above the down factor, ", fault.Plain(s.Down), s.Doubt(),
		"; use a larger up or a smaller down")
}

func (s Shape) checkProbs() error {
	chance := func(field string, x float64) error {
		if x > 1 {
			return fault.Refuse(field, fault.Plain(x), " is more than certain; use 0 to 1, or a percentage with its sign")
		}
		return fault.Within(field, x, 0, 1, fault.Plain)
	}
	err := cmp.Or(chance("prob-up", s.ProbUp), chance("prob-middle", s.ProbMiddle))
	if err == nil && s.ProbUp+s.ProbMiddle > 1+1e-15 {
		return fault.Refuse("prob-up", fault.Plain(s.ProbUp), " and a prob-middle of ", fault.Plain(s.ProbMiddle),
			" add up to more than 1; use 0 to ", fault.Plain(1-s.ProbMiddle))
	}
	return err
}

// Doubt is an aside for a refusal of factors that look like percentages or prices, or else is empty.
func (s Shape) Doubt() string {
	if s.Down < 2 {
		return ""
	}
	return " (a change needs its % sign, and prices go in up-price and down-price)"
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

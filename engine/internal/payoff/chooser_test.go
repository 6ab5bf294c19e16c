package payoff

import (
	"testing"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/market"
	"trellis/engine/internal/schedule"
)

// Haug, The Complete Guide to Option Pricing Formulas, works this example to 6.1071.
func TestHaugsChooser(t *testing.T) {
	s := Setting{Market: market.Market{Spot: 50, Rate: 0.08}, Schedule: schedule.Schedule{Expiry: 0.5}}
	p := declare(t, Terms{Kind: "chooser", Strike: 50, ChoiceTime: 0.25}, s)
	near(t, "the price", p.Limit.Formula(analytic.Option{Spot: 50, Strike: 50, Rate: 0.08, Vol: 0.25, Expiry: 0.5}),
		6.1071, 5e-5)
}

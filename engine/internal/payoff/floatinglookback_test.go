package payoff

import (
	"testing"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/market"
	"trellis/engine/internal/schedule"
)

// Hull, Options, Futures, and Other Derivatives, works this example to 7.79 and 8.04.
func TestHullsFloatingLookbacks(t *testing.T) {
	s := Setting{Market: market.Market{Spot: 50, Rate: 0.1}, Schedule: schedule.Schedule{Expiry: 0.25}}
	for kind, want := range map[string]float64{"put": 7.79, "call": 8.04} {
		p := declare(t, Terms{Kind: "lookback-floating", Type: kind}, s)
		near(t, kind, p.Limit.Formula(analytic.Option{Spot: 50, Rate: 0.1, Vol: 0.4, Expiry: 0.25}), want, 0.005)
	}
}

func TestTheExtremeStaysWhenTheSpotIsMoved(t *testing.T) {
	terms := Terms{Kind: "lookback-floating", Type: "put"}
	declare(t, terms, setting("")).Pin(&terms)
	near(t, "the extreme", terms.Extreme, 100, 0)
}

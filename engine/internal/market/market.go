// Package market holds today's prices, and the rules for which dividends count.
package market

import (
	"cmp"
	"math"
	"slices"

	"trellis/engine/internal/fault"
)

// Instant is how close two times must be to count as one: about 30 ms.
const Instant = 1e-9

// A Market is today's prices.
type Market struct {
	Spot, Rate, Yield float64
	Dividends         []Dividend
	DividendModel     string
	Shares            []Dividend // proportional dividends, whose amounts are shares of the price
	Underlying        string
	ExpectedReturn    *float64
	Quoting           Quoting // how the rates were stated; here they are continuous
}

// The ways in which cash dividends act on the price.
const (
	SpotDrop = "spot"
	Escrowed = "escrowed"
)

// A Dividend is a cash amount, and the time at which the asset goes ex-dividend.
type Dividend struct{ Time, Amount float64 }

// Counts reports whether a dividend affects an option. Today's is already out
// of the spot, and one at expiry comes out before the payoff is set.
func (d Dividend) Counts(expiry float64) bool {
	return d.Amount > 0 && d.Time > Instant && d.Time <= expiry+Instant
}

// Drift is the yearly rate at which the forward price grows.
func (m Market) Drift() float64 { return m.Rate - m.Yield }

// Escrows reports whether dividends are set aside, and so do not drop the price.
func (m Market) Escrows() bool { return m.DividendModel == Escrowed }

// Paid lists the dividends that count.
func (m Market) Paid(expiry float64) (paid []Dividend) {
	for _, d := range m.Dividends {
		if d.Counts(expiry) {
			paid = append(paid, d)
		}
	}
	return paid
}

// Worth is what a dividend is worth today.
func (m Market) Worth(d Dividend) float64 { return d.Amount * math.Exp(-m.Drift()*d.Time) }

// PaidWorth is what the dividends that count are worth today.
func (m Market) PaidWorth(expiry float64) (worth float64) {
	for _, d := range m.Paid(expiry) {
		worth += m.Worth(d)
	}
	return worth
}

// Forward is the asset's mean price at expiry.
func (m Market) Forward(expiry float64) float64 {
	return (m.Spot - m.AsCash(expiry).PaidWorth(expiry)) * math.Exp(m.Drift()*expiry)
}

// Check refuses a market that cannot be priced in.
func (m Market) Check(expiry float64) error {
	if m.ExpectedReturn != nil {
		if err := fault.Rate("expected-return", *m.ExpectedReturn, expiry); err != nil {
			return err
		}
	}
	return cmp.Or(
		fault.Money("spot", m.Spot), fault.Rate("rate", m.Rate, expiry), fault.Rate("yield", m.Yield, expiry),
		fault.OneOf("dividend-model", m.DividendModel, SpotDrop, Escrowed), m.checkDividends(expiry), m.checkShares())
}

func (m Market) checkDividends(expiry float64) error {
	const field = "dividends"
	if count := len(m.Dividends) + len(m.Shares); count > fault.MaxDates {
		return fault.Refuse(field, fault.Grouped(count), " are too many; use at most ",
			fault.Grouped(fault.MaxDates), ", or a yield")
	}
	for _, d := range m.Dividends {
		when := fault.Within(field, d.Time, 0, fault.MaxExpiry, fault.Years)
		if err := cmp.Or(when, fault.Within(field, d.Amount, 0, fault.MaxMoney, fault.Plain)); err != nil {
			return err
		}
	}
	if worth := m.PaidWorth(expiry); worth >= m.Spot {
		return fault.Refuse(field, "they are worth ", fault.Apart(worth, m.Spot), " today, which is not less than the spot, ",
			fault.Apart(m.Spot, worth), "; use smaller amounts, written time:amount")
	}
	return nil
}

// Notices say which dividends do not count.
func (m Market) Notices(expiry float64) (notices []string) {
	var today, late int
	all := slices.Concat(m.Dividends, m.Shares)
	for _, d := range all {
		if d.Time <= Instant {
			today++
		} else if d.Time > expiry+Instant {
			late++
		}
	}
	if today > 0 {
		notices = append(notices, "A dividend today does not count: the spot is taken to be ex-dividend already.")
	}
	if late > 0 {
		notices = append(notices,
			"Dividends after expiry do not count ("+fault.Grouped(late)+" of "+fault.Grouped(len(all))+").")
	}
	return notices
}

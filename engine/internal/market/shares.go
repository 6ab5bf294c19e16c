package market

import (
	"cmp"
	"math"
	"slices"

	"trellis/engine/internal/fault"
)

// SharesPaid lists the proportional dividends that count.
func (m Market) SharesPaid(expiry float64) (paid []Dividend) {
	for _, d := range m.Shares {
		if d.Counts(expiry) {
			paid = append(paid, d)
		}
	}
	return paid
}

// Kept is the share of the price that the proportional dividends up to a time leave.
func (m Market) Kept(time float64) float64 {
	kept := 1.0
	for _, d := range m.SharesPaid(time) {
		kept *= 1 - d.Amount
	}
	return kept
}

// AsCash returns the market with every dividend as the cash that it comes to along the forward price.
func (m Market) AsCash(expiry float64) Market {
	shares := m.SharesPaid(expiry)
	slices.SortFunc(shares, func(a, b Dividend) int { return cmp.Compare(a.Time, b.Time) })
	m.Shares, m.Dividends = nil, slices.Clip(m.Dividends)
	for _, d := range shares {
		forward := (m.Spot - m.PaidWorth(d.Time)) * math.Exp(m.Drift()*d.Time)
		m.Dividends = append(m.Dividends, Dividend{d.Time, d.Amount * forward})
	}
	return m
}

// InLogs returns a market whose dividends are what the proportional ones take from the log of the price.
func (m Market) InLogs() (logs Market) {
	for _, d := range m.Shares {
		logs.Dividends = append(logs.Dividends, Dividend{d.Time, -math.Log1p(-d.Amount)})
	}
	return logs
}

func (m Market) checkShares() error {
	const field, most = "dividends", 0.99
	for _, d := range m.Shares {
		when := fault.Within(field, d.Time, 0, fault.MaxExpiry, fault.Years)
		if err := cmp.Or(when, fault.Within(field, d.Amount, 0, most, fault.Percent)); err != nil {
			return err
		}
	}
	if m.Spot*m.Kept(fault.MaxExpiry) < fault.MinMoney {
		return fault.Refuse(field, "together they leave next to nothing of the price; use smaller shares")
	}
	return nil
}

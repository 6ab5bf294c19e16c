package market

import (
	"math"
	"testing"
)

func TestOnlyDividendsAfterTodayAndUpToExpiryCount(t *testing.T) {
	m := Market{Spot: 100, Rate: math.Ln2, Dividends: []Dividend{{0, 7}, {1, 10}, {2, 20}, {2.5, 7}, {1.5, 0}}}
	if worth, forward := m.PaidWorth(2), m.Forward(2); math.Abs(worth-10) > 1e-12 || math.Abs(forward-360) > 1e-12 {
		t.Errorf("they are worth %v, and leave a forward price of %v", worth, forward)
	}
	if notices := m.Notices(2); len(m.Paid(2)) != 2 || len(notices) != 2 {
		t.Error(m.Paid(2), notices)
	}
}

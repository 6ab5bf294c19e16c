package fault

import (
	"math"
	"testing"
)

func TestMessagesKeepTheirPoint(t *testing.T) {
	for _, c := range [][2]string{
		{Apart(14.501904, 14.5019), "14.501904"},
		{Apart(14.501904, 14.4), "14.5019"},
		{Apart(1234567.8), "1234568"},
		{Exact(99.99999999999), "99.99999999999"},
		{Grouped(1_002_003), "1,002,003"},
		{Within("vol", 10+1e-12, 0, 10, Percent).Error(), "vol: a number just above 1000% is out of range; use 0% to 1000%"},
		{Money("spot", math.NaN()).Error(), "spot: an undefined number is out of range; use 1e-09 to 1e+12"},
		{OneOf("type", "straddle", "call", "put").Error(), `type: "straddle" is not known; use call or put`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

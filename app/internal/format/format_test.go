package format

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Fixed(-1e-9, 4), "0.0000"}, {Fixed(1.5e20, 2), "1.5e20"}, {Fixed(math.NaN(), 2), Missing},
		{Digits(1234.567, 3), "1230"}, {Digits(0.00001234, 2), "1.2e-5"}, {Digits(1e-7, 1), "1e-7"},
		{Money(0.00123456, 0.01, 4), "0.00123456"}, {Percent(0.07, 6), "7%"},
		{Signed("0.00"), "0.00"}, {Signed("0.10"), "+0.10"}, {Count(-1002003), "-1,002,003"},
		{Quote("\x1b" + strings.Repeat("é", 60)), `"\x1b` + strings.Repeat("é", 39) + `…"`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestJSONIsWhatTheStandardLibraryReads(t *testing.T) {
	var got struct {
		Text    string
		Numbers []*float64
	}
	text := JSON(Object{{"Text", "a\"\\\n\xff€"}, {"Numbers", []any{1e-300, math.Inf(1)}}})
	err := json.Unmarshal([]byte(text), &got)
	if err != nil || got.Text != "a\"\\\n\ufffd€" || *got.Numbers[0] != 1e-300 || got.Numbers[1] != nil {
		t.Fatalf("%s: %v", text, err)
	}
}

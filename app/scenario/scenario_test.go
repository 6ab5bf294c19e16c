package scenario

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"trellis/engine"
)

func paperWith(key, text string) Values {
	values := Values{"type": "put", "spot": "100", "strike": "110", "rate": "5%", "vol": "0.25", "expiry": "0.5"}
	values[key] = text
	return values
}

func TestSpellingsReadAsMeant(t *testing.T) {
	for _, c := range []struct {
		key, text string
		want      float64
	}{
		{"vol", "0,25", 0.25}, {"vol", " 25 % ", 0.25}, {"vol", "7%", 0.07}, {"vol", "0,250", 0.25}, {"vol", "600%", 6},
		{"rate", "−0.01", -0.01}, {"rate", "– 0,62\u00a0%", -0.0062}, {"rate", "+.05", 0.05}, {"rate", "5e-2", 0.05},
		{"spot", "1,000.5", 1000.5}, {"spot", "1.000,5", 1000.5}, {"spot", "1,000,000", 1e6}, {"spot", "1 000", 1000},
		{"spot", "111.205", 111.205}, {"spot", "$99.5", 99.5}, {"spot", "99,5 €", 99.5}, {"spot", "1'000.25", 1000.25},
		{"expiry", "5/12", 5.0 / 12}, {"expiry", "6M", 0.5}, {"expiry", "26 weeks", 0.5}, {"expiry", "73d", 0.2}, {"expiry", "1e-1", 0.1},
		{"steps", "18,001", 18001}, {"steps", "1e3", 1000}, {"steps", "26.0", 26},
	} {
		s, err := Read(paperWith(c.key, c.text))
		got := map[string]float64{
			"vol": s.Model.Vol, "rate": s.Market.Rate, "spot": s.Market.Spot, "expiry": s.Contract.Expiry, "steps": float64(s.Settings.Steps),
		}[c.key]
		if err != nil || got != c.want {
			t.Errorf("%s=%q: got %v, %v; want %v", c.key, c.text, got, err, c.want)
		}
	}
}

func TestRefusalsNameTheFieldAndTheRemedy(t *testing.T) {
	for _, c := range [][3]string{
		{"vol", "25", "25%"}, {"rate", "-0.62", "-0.62%"}, {"yield", "2", "2%"},
		{"spot", "1,000", "1000 or 1.000"}, {"steps", "1.000", "1000 or 1"},
		{"spot", "NaN", "102.50"}, {"spot", "Inf", "102.50"}, {"spot", "0x10", "102.50"}, {"spot", "1_0", "102.50"},
		{"spot", "1 0", "102.50"}, {"spot", "1,2,3", "102.50"}, {"spot", "1e999", "too large"}, {"spot", "", "needed"},
		{"expiry", "1/0", "zero"}, {"expiry", "12/2027", "whole date"}, {"expiry", "03/27", "whole date"}, {"expiry", "6q", "6m"}, {"steps", "0", "1 to 100,000"}, {"steps", "2.5", "whole"},
		{"stretch", "0", "1 to 10"}, {"type", "straddle", "call or put"}, {"up", "1.1", "method=custom"},
		{"volatility", "0.2", "no such key"}, {"spot", strings.Repeat("1", 5000), "too long"},
	} {
		_, err := Read(paperWith(c[0], c[1]))
		var input *engine.InputError
		if !errors.As(err, &input) || input.Field != c[0] || !strings.Contains(input.Message, c[2]) {
			t.Errorf("%s=%.20q: got %v, want %q in it", c[0], c[1], err, c[2])
		}
	}
}

func TestPercentFieldsRoundTrip(t *testing.T) {
	vol, _ := Lookup("vol")
	for _, c := range [][3]string{{"25", "0.25", "25"}, {"7,1 %", "0.071", "7.1"}, {"600", "600%", "600"}, {"abc", "abc", "abc"}, {"", "", ""}} {
		if stored := vol.FromForm(c[0]); stored != c[1] || vol.ToForm(stored) != c[2] {
			t.Errorf("%q is stored as %q and shown as %q", c[0], stored, vol.ToForm(stored))
		}
	}
}

func TestLinks(t *testing.T) {
	values := Values{"spot": "<b> & 1+1=2% #é", "vol": ""}
	if got, notices := ReadLink(values.Link()); !maps.Equal(got, values) || notices != nil {
		t.Errorf("got %v, %v", got, notices)
	}
	got, notices := ReadLink("#VOL=25%&amp;spot=1e+2&expiry=6+m&utm_source=x")
	if !maps.Equal(got, Values{"vol": "25%", "spot": "1e+2", "expiry": "6 m"}) || len(notices) != 1 || !strings.Contains(notices[0], "utm_source") {
		t.Errorf("got %v, %v", got, notices)
	}
	if got, notices := ReadLink("spot=" + strings.Repeat("9", 1e6)); len(got) != 0 || len(notices) != 1 {
		t.Errorf("a huge link gave %d values and %v", len(got), notices)
	}
}

func TestCalendarDates(t *testing.T) {
	values := paperWith("valuation-date", "2028-02-01")
	values["expiry"], values["dividends"] = "2028-03-01", "2028-01-15:9, 2028/02/11 : 1,5 1w:2"
	values["exercise"], values["exercise-times"] = "bermudan", "2028-02-21"
	s, err := Read(values)
	want := []engine.Dividend{{Time: 10.0 / 365, Amount: 1.5}, {Time: 1.0 / 52, Amount: 2}}
	if err != nil || s.Contract.Expiry != 29.0/365 || s.Contract.ExerciseTimes[0] != 20.0/365 || !slices.Equal(s.Market.Dividends, want) || len(s.Notices) != 2 {
		t.Errorf("%+v, %v", s, err)
	}
	for text, want := range map[string]string{"03/04/2028": "year-month-day", "2028-02-30": "not a date", "2028-01-31": "before the valuation date"} {
		values["expiry"] = text
		if _, err := Read(values); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

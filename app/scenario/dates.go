package scenario

import (
	"fmt"
	"strings"
	"time"

	"trellis/app/internal/calendar"
	"trellis/app/internal/format"
	"trellis/engine"
)

// isDate reports whether text has the three parts of a calendar date.
func isDate(text string) bool {
	return len(text) >= 6 && (strings.Count(text, "-") == 2 && text[0] != '-' || strings.Count(text, "/") == 2 || strings.Count(text, ".") == 2)
}

// day reads a date. Only year-month-day is taken, since 03/04/2027 means
// different days in different countries.
func day(text string) (calendar.Day, error) {
	date, err := calendar.Read(text)
	if err != nil || strings.IndexAny(text, "-/.") != 4 || !isDate(text) {
		return 0, fmt.Errorf("%s is not a date in year-month-day order; write it like 2027-03-19", format.Quote(text))
	}
	return date.In("")
}

func setValuationDate(s *Scenario, text string) error {
	if strings.EqualFold(text, "today") {
		return nil
	}
	days, err := day(text)
	if err == nil {
		s.today, s.ValuationDate = days, days.String()
	}
	return err
}

// moment reads a time from today, or a date by the Actual/365 day count.
func (s *Scenario) moment(text string) (float64, error) {
	if !isDate(text) {
		return s.time(text)
	}
	days, err := day(text)
	if err != nil {
		return 0, err
	}
	if s.ValuationDate == "" {
		year, month, dayOfMonth := time.Now().Date()
		s.today, _ = calendar.Of(year, int(month), dayOfMonth)
		s.ValuationDate = s.today.String()
	}
	s.note("Dates are counted from " + s.ValuationDate + " by Actual/365 (Fixed).")
	return float64(days-s.today) / 365, nil
}

func (s *Scenario) expiry(text string) (float64, error) {
	years, err := s.moment(text)
	if years < 0 && isDate(text) {
		return 0, fmt.Errorf("%s is before the valuation date, %s; use a later expiry or an earlier valuation-date", text, s.ValuationDate)
	}
	return years, err
}

// passed reports, with a notice, whether an item of a list is a date gone by.
func (s *Scenario) passed(text string, years float64) bool {
	if years >= 0 || !isDate(text) {
		return false
	}
	s.note("Dates before the valuation date were left out.")
	return true
}

func (s *Scenario) exerciseTimes(text string) ([]float64, error) {
	var times []float64
	for _, item := range items(text) {
		years, err := s.moment(item)
		if err != nil {
			return nil, err
		}
		if s.passed(item, years) {
			years = s.Contract.Expiry // which always counts
		}
		times = append(times, years)
	}
	return times, nil
}

func (s *Scenario) dividends(text string) ([]engine.Dividend, error) {
	var list []engine.Dividend
	for _, item := range items(strings.NewReplacer(" : ", ":", " :", ":", ": ", ":").Replace(text)) {
		when, howMuch, found := strings.Cut(item, ":")
		if !found {
			return nil, fmt.Errorf("%s is not a time and an amount; write it like 0.25:1.5 0.75:1.5", format.Quote(item))
		}
		years, err := s.moment(when)
		if err != nil {
			return nil, err
		}
		amount, err := s.money(howMuch)
		if err != nil {
			return nil, err
		}
		if !s.passed(when, years) {
			list = append(list, engine.Dividend{Time: years, Amount: amount})
		}
	}
	return list, nil
}

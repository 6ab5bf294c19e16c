package scenario

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"trellis/app/internal/format"
	"trellis/engine"
)

// isDate reports whether text has the three parts of a calendar date.
func isDate(text string) bool {
	return len(text) >= 6 && (strings.Count(text, "-") == 2 && text[0] != '-' || strings.Count(text, "/") == 2 || strings.Count(text, ".") == 2)
}

// day reads a date as days since 1970. Only year-month-day is taken, since
// 03/04/2027 means different days in different countries.
func day(text string) (int, error) {
	var numbers [3]int
	parts := strings.FieldsFunc(text, func(r rune) bool { return r == '-' || r == '/' || r == '.' })
	for i := 0; i < 3 && len(parts) == 3 && len(parts[0]) == 4; i++ {
		numbers[i], _ = strconv.Atoi(parts[i])
	}
	date := time.Date(numbers[0], time.Month(numbers[1]), numbers[2], 0, 0, 0, 0, time.UTC)
	if year, month, dayOfMonth := date.Date(); [3]int{year, int(month), dayOfMonth} != numbers || year < 1000 {
		return 0, fmt.Errorf("%s is not a date in year-month-day order; write it like 2027-03-19", format.Quote(text))
	}
	return int(date.Unix() / 86400), nil
}

func dateText(days int) string {
	year, month, dayOfMonth := time.Unix(int64(days)*86400, 0).UTC().Date()
	return fmt.Sprintf("%04d-%02d-%02d", year, int(month), dayOfMonth)
}

func setValuationDate(s *Scenario, text string) error {
	if strings.EqualFold(text, "today") {
		return nil
	}
	days, err := day(text)
	if err == nil {
		s.today, s.ValuationDate = days, dateText(days)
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
		s.today = int(time.Date(year, month, dayOfMonth, 0, 0, 0, 0, time.UTC).Unix() / 86400)
		s.ValuationDate = dateText(s.today)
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

// Package schedule says when an option may be exercised.
package schedule

import (
	"cmp"
	"math"
	"slices"

	"trellis/engine/internal/fault"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/market"
)

// The styles of exercise.
const (
	European = "european"
	American = "american"
	Bermudan = "bermudan"
)

// A Schedule is an expiry, and the times before it at which the holder may exercise.
type Schedule struct {
	Expiry float64
	Style  string
	Times  []float64 // of a Bermudan
}

// Early reports whether there is any exercise before expiry.
func (s Schedule) Early() bool { return s.Style != European }

// Always reports whether the holder may exercise at any time.
func (s Schedule) Always() bool { return s.Style == American }

// Dated reports whether the holder may exercise at listed times.
func (s Schedule) Dated() bool { return s.Style == Bermudan }

// Today reports whether the holder may exercise now.
func (s Schedule) Today() bool {
	return s.Always() || s.Dated() && slices.Min(s.Times) <= market.Instant
}

// Check refuses a schedule that makes no sense.
func (s Schedule) Check() error {
	return cmp.Or(
		fault.Within("expiry", s.Expiry, 0, fault.MaxExpiry, fault.Years),
		fault.OneOf("exercise", s.Style, European, American, Bermudan), s.checkTimes())
}

func (s Schedule) checkTimes() error {
	const field = "exercise-times"
	switch count := len(s.Times); {
	case !s.Dated() && count > 0:
		return fault.Refuse(field, "they apply only to bermudan exercise, not ", s.Style, "; choose that, or leave them out")
	case s.Dated() && count == 0:
		return fault.Refuse(field, "bermudan exercise needs at least one; list them, such as 0.25 0.5")
	case count > fault.MaxDates:
		return fault.Refuse(field, fault.Grouped(count), " are too many; use at most ",
			fault.Grouped(fault.MaxDates), ", or american exercise")
	}
	for _, time := range s.Times {
		if !(time >= 0 && time <= s.Expiry+market.Instant) {
			return fault.Refuse(field, fault.Outside(time, 0, s.Expiry, fault.Years),
				" is not between today and expiry; use 0 to ", fault.Years(s.Expiry))
		}
	}
	return nil
}

// Dates merges a market's dividends with the exercise times after today, in order.
func (s Schedule) Dates(m market.Market) (merged []lattice.Date) {
	var all []lattice.Date
	last := s.Expiry - market.Instant
	for _, d := range m.Paid(s.Expiry) {
		listedAtExpiry := s.Dated() && slices.Max(s.Times) >= last && d.Time >= last
		all = append(all, lattice.Date{
			Time: min(d.Time, s.Expiry), Dividend: d.Amount, Exercise: s.Always() || listedAtExpiry,
		})
	}
	for _, time := range s.Times {
		if time > market.Instant && time < last {
			all = append(all, lattice.Date{Time: time, Exercise: true})
		}
	}
	slices.SortFunc(all, func(a, b lattice.Date) int { return cmp.Compare(a.Time, b.Time) })
	for _, date := range all {
		if end := len(merged) - 1; end >= 0 && date.Time-merged[end].Time <= market.Instant {
			merged[end].Dividend += date.Dividend
			merged[end].Exercise = merged[end].Exercise || date.Exercise
		} else {
			merged = append(merged, date)
		}
	}
	return merged
}

// NearestSteps moves each time after today to a step, as a textbook does, and reports whether any had to move.
func (s Schedule) NearestSteps(dt float64) (steps []int, moved bool) {
	for _, time := range s.Times {
		if step := max(math.Round(time/dt), 1); time > market.Instant {
			steps, moved = append(steps, int(step)), moved || math.Abs(step-time/dt) > 1e-6
		}
	}
	return steps, moved
}

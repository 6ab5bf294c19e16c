package history

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"trellis/app/internal/format"
	"trellis/app/sheet"
)

// arrange puts the closes in order of date, and drops exact repeats.
func (h *History) arrange() error {
	byDay := func(a, b Close) int { return cmp.Compare(a.Day, b.Day) }
	if !slices.IsSortedFunc(h.Closes, byDay) && !slices.IsSortedFunc(h.Closes, func(a, b Close) int {
		return byDay(b, a)
	}) {
		h.Account = append(h.Account,
			"The rows were not in order of date, so they were sorted; check that the dates were read as you meant.")
	}
	slices.SortStableFunc(h.Closes, byDay)
	count := len(h.Closes)
	for i := 1; i < count; i++ {
		if a, b := h.Closes[i-1], h.Closes[i]; a.Day == b.Day && a.Price != b.Price {
			return sheet.Refuse("lines %d and %d give two prices for %s; use one asset's closes, with one row a day",
				a.line, b.line, a.Day)
		}
	}
	if h.Closes = slices.CompactFunc(h.Closes, func(a, b Close) bool { return a.Day == b.Day }); len(h.Closes) < count {
		h.Account = append(h.Account, format.Plural(count-len(h.Closes), "repeated row")+" skipped.")
	}
	if len(h.Closes) < 3 {
		return sheet.Refuse("it has %s, which is too short for a volatility; use at least 3, "+
			"and a year's or more if you can", format.Plural(len(h.Closes), "price"))
	}
	return nil
}

func (h *History) findFrequency() error {
	var gaps []int
	for i := 1; i < len(h.Closes); i++ {
		gaps = append(gaps, int(h.Closes[i].Day-h.Closes[i-1].Day))
	}
	if gaps == nil {
		return nil
	}
	usual := slices.Sorted(slices.Values(gaps))[(len(gaps)-1)/2]
	switch {
	case usual <= 4:
		h.Frequency, h.PerYear = "daily", 252
	case usual <= 9:
		h.Frequency, h.PerYear = "weekly", 52
	case usual >= 26 && usual <= 35:
		h.Frequency, h.PerYear = "monthly", 12
	default:
		return sheet.Refuse("its rows are about %d days apart; use daily, weekly or monthly prices", usual)
	}
	if longest := slices.Max(gaps); longest > 2*usual+10 {
		h.Warnings = append(h.Warnings, fmt.Sprintf("There is a gap of %d days after %s, which counts as one return.",
			longest, h.Closes[slices.Index(gaps, longest)].Day))
	}
	days := float64(h.Closes[len(gaps)].Day - h.Closes[0].Day)
	if actual := float64(len(gaps)) / days * 365; days >= 40 && math.Abs(math.Log(actual/h.PerYear)) > 0.2 {
		h.Warnings = append(h.Warnings, fmt.Sprintf("The rows are taken as %s, %.0f a year, but they really come %.0f a "+
			"year. If that is not down to a gap, multiply the volatilities by %.2f, or use evenly spaced rows.",
			h.Frequency, h.PerYear, actual, math.Sqrt(actual/h.PerYear)))
	}
	return nil
}

// Returns are the log returns from each close to the next.
func (h *History) Returns() []float64 {
	returns := make([]float64, len(h.Closes)-1)
	for i := range returns {
		returns[i] = math.Log(h.Closes[i+1].Price / h.Closes[i].Price)
	}
	return returns
}

// warnOfSplits looks for moves that are far out of the ordinary, and near a ratio in which shares are split.
func (h *History) warnOfSplits() {
	returns := h.Returns()
	sizes := make([]float64, len(returns))
	for i, r := range returns {
		sizes[i] = math.Abs(r)
	}
	typical, found := slices.Sorted(slices.Values(sizes))[(len(sizes)-1)/2]/0.6745, 0
	for i, size := range sizes {
		ratio := math.Exp(size)
		nearest := math.Round(ratio)
		if ratio < 1.75 {
			nearest = 1.5
		}
		if size < 5*typical || math.Abs(math.Log(ratio/nearest)) > min(3*typical+0.02, 0.12) {
			continue
		}
		if found++; found <= 5 {
			from, to, event := h.Closes[i], h.Closes[i+1], "stock split"
			if returns[i] > 0 {
				event = "reverse split"
			}
			h.Warnings = append(h.Warnings, fmt.Sprintf("The move from %s to %s on %s looks like a %s-for-1 %s, "+
				"not a return. It distorts every estimate; use adjusted prices.",
				format.Exact(from.Price), format.Exact(to.Price), to.Day, format.Exact(nearest), event))
		}
	}
}

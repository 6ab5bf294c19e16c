package calendar

import "strings"

// A Poll gathers what a file's dates prove about their order.
type Poll struct {
	count          int     // of the dates whose order matters
	ruledOut       [3]bool // for each order
	first, last    [3]Day
	dotted, dashed int
}

// Add counts a date. One that contradicts all before it is left for [Date.In] to refuse.
func (p *Poll) Add(d Date) {
	if d.can == [3]bool{true, true, true} && len(d.readings()) == 1 {
		return
	}
	ruledOut := p.ruledOut
	for i, day := range d.days {
		if ruledOut[i] = ruledOut[i] || !d.can[i]; p.count == 0 {
			p.first[i], p.last[i] = day, day
		}
		p.first[i], p.last[i] = min(p.first[i], day), max(p.last[i], day)
	}
	if ruledOut != [3]bool{true, true, true} {
		p.ruledOut = ruledOut
	}
	p.count, p.dotted, p.dashed = p.count+1, p.dotted+strings.Count(d.text, ".")/2, p.dashed+strings.Count(d.text, "-")/2
}

// Order returns the dates' order, or "" if it is unknown.
func (p *Poll) Order() Order {
	day, month, year := !p.ruledOut[0], !p.ruledOut[1], !p.ruledOut[2]
	if p.count == 0 {
		return ""
	}
	if year && (day || month) {
		// 25-03-14 and 14-03-25 are both dates either way, but days taken for years spread over decades.
		span := func(i int) Day { return p.last[i] - p.first[i] }
		other := span(0)
		if !day || month && span(1) < other {
			other = span(1)
		}
		switch {
		case 2*span(2) < other:
			day, month = false, false
		case 2*other < span(2), span(2) == other && p.dashed == 0: // a year comes first only with dashes, as a rule
			year = false
		default:
			return ""
		}
	}
	switch {
	case year:
		return YearFirst
	case day && (!month || p.dotted == p.count): // 03.04.2025 is day first wherever dots are the custom
		return DayFirst
	case month && !day:
		return MonthFirst
	}
	return ""
}

// Package calendar reads dates as people and programs write them.
package calendar

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"trellis/app/internal/format"
)

// A Day is a date, as days since 1970.
type Day int

// Of returns a day, and whether the calendar has it.
func Of(year, month, day int) (Day, bool) {
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	y, m, d := date.Date()
	return Day(date.Unix() / 86400), y == year && int(m) == month && d == day && year >= 1000 && year <= 9999
}

func (d Day) String() string {
	year, month, day := time.Unix(int64(d)*86400, 0).UTC().Date()
	return fmt.Sprintf("%04d-%02d-%02d", year, int(month), day)
}

// An Order says which of 03 and 04 is the day in 03/04/2025.
type Order string

// The orders. The empty one is unknown.
const (
	DayFirst   Order = "day-first"
	MonthFirst Order = "month-first"
)

// A Date is a date as written, which may have two readings.
type Date struct {
	text                       string
	dayFirst, monthFirst       Day
	canDayFirst, canMonthFirst bool
	dotted                     bool // 03.04.2025, which is day first wherever it is the custom
}

var months = []string{"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"}

// ErrSyntax means that the text is not a date.
var ErrSyntax = errors.New("not a date")

// Read reads a date, and ignores a weekday before it and a time of day after it.
func Read(text string) (Date, error) {
	lower := strings.ToLower(strings.TrimSpace(text))
	if colon := strings.IndexByte(lower, ':'); colon > 0 {
		lower = strings.TrimRight(strings.TrimRight(lower[:colon], "0123456789"), " t,")
	}
	var numbers []int
	var digits []int
	month := 0
	for part := range strings.FieldsFuncSeq(lower, func(r rune) bool { return strings.ContainsRune("-/., ", r) || unicode.IsSpace(r) }) {
		number := part
		if len(part) > 2 && strings.Contains("st nd rd th", part[len(part)-2:]) {
			number = part[:len(part)-2]
		}
		if n, err := strconv.ParseUint(number, 10, 31); err == nil {
			numbers, digits = append(numbers, int(n)), append(digits, len(number))
			continue
		}
		named := len(part) >= 3 && len(numbers) == 0 && strings.Contains("mon tue wed thu fri sat sun", part[:3])
		for i, name := range months {
			if strings.HasPrefix(part, name) && month == 0 {
				month, named = i+1, true
			}
		}
		if !named {
			return Date{}, ErrSyntax
		}
	}
	d := Date{text: text, dotted: strings.Count(lower, ".") >= 2}
	switch n := numbers; {
	case month == 0 && len(n) == 1 && digits[0] == 8:
		d.only(n[0]/10000, n[0]/100%100, n[0]%100)
	case month == 0 && len(n) == 2 && digits[0] == 4 && strings.Contains(lower, "-"):
		d.only(n[0], n[1], 1)
	case month == 0 && len(n) == 3 && digits[0] == 4:
		d.only(n[0], n[1], n[2])
	case month == 0 && len(n) == 3:
		d.dayFirst, d.canDayFirst = Of(fullYear(n[2], digits[2]), n[1], n[0])
		d.monthFirst, d.canMonthFirst = Of(fullYear(n[2], digits[2]), n[0], n[1])
	case month > 0 && len(n) == 1 && digits[0] == 4:
		d.only(n[0], month, 1)
	case month > 0 && len(n) == 2 && digits[0] == 4:
		d.only(n[0], month, n[1])
	case month > 0 && len(n) == 2:
		d.only(fullYear(n[1], digits[1]), month, n[0])
	}
	if !d.canDayFirst && !d.canMonthFirst {
		return d, ErrSyntax
	}
	return d, nil
}

// ReadSerial is Read, but also takes a spreadsheet's day number for 1954 to 2064.
func ReadSerial(text string) (Date, error) {
	whole, _, _ := strings.Cut(strings.TrimSpace(text), ".0")
	if n, err := strconv.Atoi(whole); err == nil && n >= 20_000 && n <= 60_000 {
		day := Day(n - 25_569)
		return Date{text: text, dayFirst: day, monthFirst: day, canDayFirst: true, canMonthFirst: true}, nil
	}
	return Read(text)
}

func (d *Date) only(year, month, day int) {
	d.dayFirst, d.canDayFirst = Of(year, month, day)
	d.monthFirst, d.canMonthFirst = d.dayFirst, d.canDayFirst
}

func fullYear(year, digits int) int {
	switch {
	case digits != 2:
		return year
	case year < 60:
		return 2000 + year
	}
	return 1900 + year
}

// In returns the day that the date means in an order.
func (d Date) In(order Order) (Day, error) {
	switch {
	case order == DayFirst && d.canDayFirst, order == "" && (!d.canMonthFirst || d.canDayFirst && d.dayFirst == d.monthFirst):
		return d.dayFirst, nil
	case order == MonthFirst && d.canMonthFirst, order == "" && !d.canDayFirst:
		return d.monthFirst, nil
	case order == "":
		return 0, fmt.Errorf("%s could be day-first or month-first, and the file's dates do not show which; set date-order to day-first or month-first (--date-order)", format.Quote(d.text))
	}
	return 0, fmt.Errorf("%s is not a %s date like the others; write all dates one way, best as 2025-03-14", format.Quote(d.text), order)
}

// A Poll gathers what a file's dates prove about their order.
type Poll struct {
	proved           Order // by the first date that has only one reading
	dotted, doubtful bool  // whether any has two readings, with dots and without
}

// Add counts a date.
func (p *Poll) Add(d Date) {
	switch {
	case p.proved != "":
	case !d.canMonthFirst:
		p.proved = DayFirst
	case !d.canDayFirst:
		p.proved = MonthFirst
	case d.dayFirst != d.monthFirst:
		p.dotted, p.doubtful = p.dotted || d.dotted, p.doubtful || !d.dotted
	}
}

// Order returns the dates' order, or "" if it is unknown.
func (p *Poll) Order() Order {
	if p.proved == "" && p.dotted && !p.doubtful {
		return DayFirst
	}
	return p.proved
}

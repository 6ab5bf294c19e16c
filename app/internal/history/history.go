// Package history reads price histories, as people download them.
package history

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"trellis/app/internal/calendar"
	"trellis/app/internal/format"
	"trellis/app/internal/numeral"
	"trellis/app/scenario"
	"trellis/app/sheet"
)

// The limits on a history. Fitting takes time in proportion to the rows.
const (
	MaxRows  = 50_000
	MaxBytes = 20_000_000
)

// A History is closing prices, oldest first.
type History struct {
	Closes    []Close
	Frequency string  // "daily", "weekly" or "monthly"
	PerYear   float64 // 252, 52 or 12
	Account   []string
	Warnings  []string
}

// A Close is a day's price.
type Close struct {
	Day   calendar.Day
	Price float64

	line       int
	unadjusted string
}

// An entry is a row that has a date and something for a price.
type entry struct {
	sheet.Row
	date calendar.Date
}

// Read reads a history. The error names the line, where one is at fault.
func Read(in io.Reader, options scenario.Display) (History, error) {
	var h History
	r, err := sheet.Open(&limited{in, MaxBytes}, scorer(options.Column))
	if err != nil {
		return h, err
	}
	c, err := findColumns(r, options.Column)
	if err != nil {
		return h, err
	}
	entries, skipped, err := collect(r, c)
	if err != nil {
		return h, err
	}
	mark, order := conventions(r, c, entries, options)
	for _, e := range entries {
		day, err := e.date.In(order)
		price := 0.0
		if err == nil {
			price, err = readPrice(e.Cells[c.price], mark)
		}
		if err != nil {
			return h, sheet.Refuse("line %d: %v", e.Line, err)
		}
		h.Closes = append(h.Closes, Close{Day: day, Price: price, line: e.Line})
		if c.close >= 0 && c.close < len(e.Cells) {
			h.Closes[len(h.Closes)-1].unadjusted = e.Cells[c.close]
		}
	}
	source := "Prices are from the " + format.Quote(c.name) + " column"
	if order != "" {
		source += ", with dates " + string(order)
	}
	h.Account = []string{r.Form(mark), source + "."}
	if skipped > 0 {
		h.Account = append(h.Account, format.Plural(skipped, "row")+" with no date or no price skipped.")
	}
	if err := cmp.Or(h.arrange(), h.findFrequency()); err != nil {
		return h, err
	}
	last := h.Closes[len(h.Closes)-1]
	if actual, err := readPrice(last.unadjusted, mark); err == nil && math.Abs(actual/last.Price-1) > 1e-6 {
		h.Warnings = append(h.Warnings, "The spot is the last adjusted close, "+format.Exact(last.Price)+
			". That day's unadjusted close is "+format.Exact(actual)+".")
	}
	h.warnOfSplits()
	return h, nil
}

// limited refuses a file as soon as it passes a size.
type limited struct {
	io.Reader
	left int
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	if l.left -= n; l.left < 0 {
		return 0, sheet.Refuse("it is over %d MB; use a shorter history, or fewer columns", MaxBytes/1_000_000)
	}
	return n, err
}

var missing = []string{"", "null", "nan", "na", "none", "nd"} // as sheet.Plain leaves them, so "-" and "#N/A" too

// collect returns the rows of data. Rows with no date may stand above and below them, but not among them.
func collect(r *sheet.Reader, c columns) (entries []entry, skipped int, err error) {
	var stray *sheet.Row // the first row since the last entry that has a price but no date
	for {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, 0, err
		}
		cell := func(i int) string { return append(row.Cells, make([]string, max(i+1-len(row.Cells), 0))...)[i] }
		date, dateErr := calendar.ReadSerial(numeral.Tidy(cell(c.date)))
		switch {
		case slices.Contains(missing, sheet.Plain(cell(c.price))), slices.Equal(row.Cells, r.Header.Cells):
			skipped++
		case dateErr != nil:
			if skipped++; stray == nil && (entries != nil || hasDigit(cell(c.date))) {
				stray = &row
			}
		case stray != nil:
			return nil, 0, badDate(*stray, c)
		case len(row.Cells) > c.width && sheet.Plain(strings.Join(row.Cells[c.width:], "")) != "",
			len(row.Cells) < c.width && c.price == len(row.Cells)-1:
			return nil, 0, sheet.Refuse("line %d has %d cells under %d headings; check that it is whole, "+
				"and put quotes around a number that has a comma", row.Line, len(row.Cells), c.width)
		case len(entries) == MaxRows:
			return nil, 0, sheet.Refuse("it has more than %s rows; use a shorter history", format.Count(MaxRows))
		default:
			entries = append(entries, entry{row, date})
		}
	}
	// A footer is words. A last row that starts with a digit is data with a bad date.
	if stray != nil && (entries == nil ||
		strings.IndexAny(strings.TrimSpace(stray.Cells[min(c.date, len(stray.Cells)-1)]), "0123456789") == 0) {
		return nil, 0, badDate(*stray, c)
	}
	return entries, skipped, nil
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func badDate(row sheet.Row, c columns) error {
	return sheet.Refuse("line %d: %s is not a date; a history needs a column of dates, best written as 2025-03-14",
		row.Line, format.Quote(row.Cells[min(c.date, len(row.Cells)-1)]))
}

// conventions finds the decimal mark, from the prices or failing that the other columns, and the order of the dates.
func conventions(r *sheet.Reader, c columns, entries []entry, options scenario.Display) (numeral.Mark, calendar.Order) {
	var prices, others numeral.Poll
	var dates calendar.Poll
	for _, e := range entries {
		dates.Add(e.date)
		for i, cell := range e.Cells {
			if i == c.price {
				prices.Add(cell)
			} else if i != c.date {
				others.Add(cell)
			}
		}
	}
	mark, chosen := r.Mark(options.Decimal)
	if !chosen {
		if slices.Contains(commaHeadings, sheet.Plain(c.name)) {
			mark = numeral.Comma
		}
		mark = prices.Mark(others.Mark(mark))
	}
	if options.DateOrder != "" && options.DateOrder != "auto" {
		return mark, calendar.Order(options.DateOrder)
	}
	return mark, dates.Order()
}

func readPrice(cell string, mark numeral.Mark) (float64, error) {
	text, err := numeral.Settle(numeral.WithoutCurrency(cell), mark)
	if err != nil {
		return 0, err
	}
	price, err := numeral.Parse(text, 0)
	if err != nil || price < 1e-9 || price > 1e12 {
		return 0, fmt.Errorf("%s is not a price above 0; mend or remove that row", format.Quote(cell))
	}
	return price, nil
}

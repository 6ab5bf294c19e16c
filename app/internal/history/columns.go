package history

import (
	"slices"
	"strings"

	"trellis/app/internal/calendar"
	"trellis/app/internal/format"
	"trellis/app/internal/numeral"
	"trellis/app/sheet"
)

// The headings, as sheet.Plain leaves them. Prices come best first, in groups.
var (
	dateHeadings  = strings.Fields("date data datum fecha datetime timestamp tradedate observationdate day time")
	priceHeadings = [][]string{
		strings.Fields("adjclose adjustedclose closeadj adjustedclosingprice"),
		strings.Fields("close closelast closeprice closingprice pxlast zamkniecie zamknięcie zamkniêcie " +
			"schluss schlusskurs cierre fechamento clôture"),
		strings.Fields("last lastprice último ultimo dernier zuletzt"),
		strings.Fields("price nav value"),
	}
	// commaHeadings are of editions that write 5.040 for five thousand and forty.
	commaHeadings = strings.Fields("último ultimo dernier zuletzt")
)

func isDate(heading string) bool { return slices.Contains(dateHeadings, sheet.Plain(heading)) }

// priceRank is 0 for the best kind of price, and −1 for a heading that is none.
func priceRank(heading string) int {
	// Yahoo's page explains its headings inside them.
	name, _, _ := strings.Cut(heading, "(")
	name = strings.TrimSuffix(sheet.Plain(name), "usd")
	return slices.IndexFunc(priceHeadings, func(group []string) bool { return slices.Contains(group, name) })
}

func scorer(column string) func([]string) int {
	return func(cells []string) int {
		if len(cells) < 2 {
			return 0
		}
		score := 0
		if slices.ContainsFunc(cells, isDate) {
			score++
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return priceRank(cell) >= 0 || named(cell, column) }) {
			score += 2
		}
		return score
	}
}

func named(cell, column string) bool {
	return column != "" && strings.EqualFold(strings.TrimSpace(cell), strings.TrimSpace(column))
}

// columns says where the dates and prices are.
type columns struct {
	date, price int
	close       int // the unadjusted close, or −1
	name        string
	width       int
}

func findColumns(r *sheet.Reader, column string) (columns, error) {
	header, first := r.Header.Cells, r.Peek(3)
	if header == nil {
		return headless(first)
	}
	c := columns{date: -1, close: -1, width: len(header)}
	for _, name := range slices.Backward(dateHeadings) {
		if at := slices.IndexFunc(header, func(cell string) bool { return sheet.Plain(cell) == name }); at >= 0 {
			c.date = at
		}
	}
	// Without a date heading the dates come first, even under yfinance's "Price".
	c.date = max(c.date, 0)
	var tickers []string
	if len(first) > 0 && sheet.Plain(first[0].Cells[0]) == "ticker" {
		tickers = first[0].Cells
	}
	best := c.bestPrices(header, tickers, column)
	if best == nil && column == "" && len(header) == 2 {
		best = []int{1 - c.date}
	}
	switch {
	case best == nil && column != "":
		return c, sheet.Refuse("no column is headed %s; the headings are %s", format.Quote(column), quoted(header))
	case best == nil:
		return c, sheet.Refuse(
			"no column of closing prices was recognized among %s; set column to the one to use (--column)", quoted(header))
	case len(best) > 1:
		return c, sheet.Refuse("%d columns are headed %s, so it has several assets; set column to one ticker (--column), "+
			"or keep one asset", len(best), format.Quote(header[best[0]]))
	}
	c.price, c.name = best[0], numeral.Tidy(header[best[0]])
	return c, nil
}

// bestPrices returns the columns of the best rank, and notes the plain close.
func (c *columns) bestPrices(header, tickers []string, column string) (best []int) {
	rank := len(priceHeadings)
	for i, heading := range header {
		own := priceRank(heading)
		switch {
		case named(heading, column):
			own = 0
		case column != "" && (i >= len(tickers) || !named(tickers[i], column)):
			continue
		}
		if own == 1 && c.close < 0 {
			c.close = i
		}
		if own >= 0 && own < rank && i != c.date {
			best, rank = []int{i}, own
		} else if own == rank && i != c.date {
			best = append(best, i)
		}
	}
	return best
}

// headless accepts a file with no headings only if it can mean one thing.
func headless(first []sheet.Row) (columns, error) {
	if len(first) > 0 && len(first[len(first)-1].Cells) == 2 {
		if _, err := calendar.Read(first[len(first)-1].Cells[0]); err == nil {
			return columns{price: 1, close: -1, name: "second", width: 2}, nil
		}
	}
	return columns{},
		sheet.Refuse("no row of headings was recognized; a history needs a column headed Date and one headed Close")
}

func quoted(cells []string) string {
	var names []string
	for _, cell := range cells[:min(len(cells), 12)] {
		names = append(names, format.Quote(cell))
	}
	return format.List(names, "and")
}

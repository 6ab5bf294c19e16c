package batch

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"trellis/app/internal/calendar"
	"trellis/app/internal/format"
	"trellis/app/internal/numeral"
	"trellis/app/scenario"
	"trellis/app/sheet"
)

// aliases are the common headings for each key, as sheet.Plain leaves them.
// Those after the bar count only if no other heading gives the key.
var aliases = map[string]string{
	"type":   "cp pc callput putcall callorput putorcall optiontype opttype cpflag right | kind option flag",
	"spot":   "s s0 spotprice stockprice shareprice assetprice underlyingprice currentprice | stock",
	"strike": "k strikeprice exerciseprice | x",
	"rate":   "r rf riskfree riskfreerate interest interestrate",
	"vol":    "volatility sigma σ annualvol annualvolatility | iv impliedvol impliedvolatility",
	"expiry": "t maturity expiration expirydate expirationdate maturitydate timetoexpiry " +
		"timetoexpiration timetomaturity ttm tenor | time term",
	"yield":    "q dividendyield divyield foreignrate",
	"exercise": "style exercisestyle exercisetype",
	"steps":    "timesteps numsteps nsteps | periods",
	"premium":  "marketprice optionprice marketpremium",

	"dividends":      "dividend div divs cashdividends",
	"valuation-date": "pricingdate quotedate asof asofdate",
}

// A column is a heading that gives a key.
type column struct {
	index int
	key   scenario.Key
	unit  string // what the heading says a bare number is in: "%", "d", "w" or "m"
	rank  int    // 3 for the key's own name, 2 for an alias, 1 for a doubtful one
}

var headings = func() map[string]column {
	known := map[string]column{}
	for _, key := range scenario.Keys() {
		sure, doubtful, _ := strings.Cut(aliases[key.Name], "|")
		for rank, names := range []string{doubtful, sure, sheet.Plain(key.Name)} {
			for name := range strings.FieldsSeq(names) {
				known[name] = column{key: key, rank: rank + 1}
			}
		}
	}
	return known
}()

var units = [][2]string{
	{"percent", "%"}, {"pct", "%"}, {"days", "d"}, {"weeks", "w"}, {"months", "m"}, {"years", ""},
	{"yrs", ""}, {"usd", ""}, {"eur", ""}, {"pa", ""},
}

// recognize reads a heading such as "Strike Price", "Vol (%)" or "Days to expiry".
func recognize(heading string) (column, bool) {
	name := strings.Replace(sheet.Plain(heading), "dte", "days", 1)
	c, found := headings[name]
	for _, unit := range units {
		if found {
			break
		}
		if rest, cut := strings.CutSuffix(name, unit[0]); cut && rest != "" {
			c, found = headings[cmp.Or(strings.TrimSuffix(rest, "in"), rest)]
		} else if rest, cut := strings.CutPrefix(name, unit[0]); cut && unit[1] != "%" && len(unit[0]) > 3 {
			c, found = headings[cmp.Or(strings.TrimPrefix(rest, "to"), "t")]
			found = found && c.key.Name == "expiry"
		}
		c.unit = unit[1]
	}
	if strings.Contains(heading, "%") {
		c.unit = "%"
	}
	// A unit that does not suit the key means that this is some other column, as "Strike %" is.
	return c, found && (c.unit == "" || c.unit == "%" && c.key.Unit == "%" || c.unit != "%" && c.key.Name == "expiry")
}

func score(cells []string) int {
	known := 0
	for _, cell := range cells {
		if _, found := recognize(cell); found && len(cell) < 80 {
			known++
		}
	}
	return known
}

// A layout is how to turn a file's rows into values.
type layout struct {
	header   []string
	columns  []column
	defaults scenario.Values
	mark     numeral.Mark
	order    calendar.Order
}

func newLayout(r *sheet.Reader, defaults scenario.Values, display scenario.Display) (*layout, error) {
	l := &layout{header: r.Header.Cells, defaults: defaults}
	if l.header == nil {
		return nil, sheet.Refuse(
			"no row of headings was recognized; name the columns with keys such as type, spot, strike, rate, vol and expiry")
	}
	best := map[string]column{}
	for i, heading := range l.header {
		c, found := recognize(heading)
		if c.index = i; c.key.Name == "underlying" && !namesKinds(r, c) {
			c.key, _ = scenario.Lookup("spot")
			c.rank = 1
		}
		if rival := best[c.key.Name]; found && c.rank == rival.rank {
			return nil, sheet.Refuse("the columns %s and %s both look like %s; rename the one that is not",
				format.Quote(l.header[rival.index]), format.Quote(heading), c.key.Name)
		} else if found && c.rank > rival.rank {
			best[c.key.Name] = c
		}
	}
	if best["vol"].rank == 1 && best["premium"].rank > 0 {
		delete(best, "vol") // an implied volatility beside its premium is an answer, not an input
	}
	l.columns = slices.SortedFunc(maps.Values(best), func(a, b column) int { return a.index - b.index })

	for _, name := range []string{"spot", "rate", "expiry", "type", "strike", "vol"} {
		if !l.has(name) && !l.has(excuses[name]...) {
			return nil, sheet.Refuse("no column gives %s; add one with that heading, or give --%[1]s for all rows", name)
		}
	}
	l.poll(r, display)
	return l, nil
}

// excuses are the keys with which a sheet may do without another.
var excuses = map[string][]string{
	"type": {"payoff"}, "strike": {"payoff"}, "vol": {"premium", "up", "up-price"}, "expiry": {"compounding"},
}

// has reports whether a column or a default gives any of some keys.
func (l *layout) has(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		return l.defaults[name] != "" || slices.ContainsFunc(l.columns, func(c column) bool { return c.key.Name == name })
	})
}

// namesKinds reports whether a column headed "underlying" has the key's own words. More often it has the asset's price.
func namesKinds(r *sheet.Reader, c column) bool {
	return !slices.ContainsFunc(r.Peek(pollRows), func(row sheet.Row) bool {
		return c.index < len(row.Cells) && c.key.Check(row.Cells[c.index]) != nil
	})
}

// pollRows is how many rows are looked at to tell how a sheet is written.
const pollRows = 5000

func isDated(key scenario.Key) bool { return key.Name == "expiry" || key.Name == "valuation-date" }

// poll learns the decimal mark and the order of dates from the first rows.
func (l *layout) poll(r *sheet.Reader, display scenario.Display) {
	var marks numeral.Poll
	var orders calendar.Poll
	for _, row := range r.Peek(pollRows) {
		for _, c := range l.columns {
			if c.index >= len(row.Cells) {
				continue
			}
			if date, err := calendar.Read(row.Cells[c.index]); err == nil && isDated(c.key) {
				orders.Add(date)
			} else {
				marks.Add(row.Cells[c.index])
			}
		}
	}
	var chosen bool
	if l.mark, chosen = r.Mark(display.Decimal); !chosen {
		l.mark = marks.Mark(l.mark)
	}
	if l.order = calendar.Order(display.DateOrder); l.order == "" || l.order == "auto" {
		l.order = orders.Order()
	}
}

// fill sets values to a row's, over the defaults.
func (l *layout) fill(values scenario.Values, cells []string) error {
	if len(cells) > len(l.header) {
		if extra := strings.Join(cells[len(l.header):], " "); strings.TrimSpace(extra) != "" {
			return fmt.Errorf("it has %d cells under %d headings, with %s left over; "+
				"put quotes around a cell that has a separator in it", len(cells), len(l.header), format.Quote(extra))
		}
	}
	clear(values)
	for _, c := range l.columns {
		if c.index < len(cells) {
			text, err := l.spell(c, numeral.Tidy(cells[c.index]))
			if err != nil {
				return fmt.Errorf("%s: %w", c.key.Name, err)
			}
			values[c.key.Name] = text
		}
	}
	var stated []string
	for key, others := range inPlaceOf {
		if values[key] != "" {
			stated = append(stated, others...)
		}
	}
	for name, text := range l.defaults {
		if values[name] == "" && !slices.Contains(stated, name) {
			values[name] = text
		}
	}
	return nil
}

// inPlaceOf has the defaults that a row does not take, if it gives a key.
var inPlaceOf = map[string][]string{
	"vol": {"premium"}, "premium": {"vol"},
	"up": {"vol", "up-price", "down-price"}, "up-price": {"vol", "up", "down"},
}

// spell turns a cell into the vocabulary's spelling.
func (l *layout) spell(c column, text string) (string, error) {
	if text == "" || c.key.Choices != nil || c.key.Verbatim() {
		return text, nil
	}
	if isDated(c.key) && len(text) >= 5 && c.unit == "" {
		if date, err := calendar.ReadSerial(text); err == nil {
			day, err := date.In(l.order)
			return strings.TrimSuffix(day.String()+"T"+date.Clock, "T"), err
		}
	}
	if strings.Contains(text, "/") && strings.Contains(sheet.Plain(l.header[c.index]), "date") {
		return "", fmt.Errorf("%s is not a whole date; write it like 2027-03-19", format.Quote(text))
	}
	// Accountants write a negative as (0.01) or 0.01-.
	if inner, found := strings.CutPrefix(text, "("); found && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSuffix(inner, ")")
	} else if strings.HasSuffix(text, "-") {
		text = "-" + strings.TrimSuffix(text, "-")
	}
	mark := l.mark
	if c.key.Unit == "steps" && mark != numeral.Comma {
		return text, nil // a count has no decimals
	}
	text, err := numeral.Settle(text, mark)
	if err == nil && text[len(text)-1] >= '0' && text[len(text)-1] <= '9' {
		text += c.unit
	}
	return text, err
}

// account says how each heading was read.
func (l *layout) account() []string {
	var read, passed, given []string
	for i, heading := range l.header {
		at := slices.IndexFunc(l.columns, func(c column) bool { return c.index == i })
		if heading = format.Quote(strings.TrimSpace(heading)); at < 0 {
			passed = append(passed, heading)
		} else {
			c := l.columns[at]
			read = append(read, heading+" as "+c.key.Name+
				map[string]string{"%": " in percent", "d": " in days", "w": " in weeks", "m": " in months"}[c.unit])
		}
	}
	for _, key := range scenario.Keys() {
		if text := l.defaults[key.Name]; text != "" {
			given = append(given, key.Name+"="+text)
		}
	}
	lines := []string{"Columns read: " + strings.Join(read, ", ") + "."}
	if len(passed) > 30 {
		passed = append(passed[:30], "and "+format.Count(len(passed)-30)+" more")
	}
	if passed != nil {
		lines = append(lines, "Only passed through: "+strings.Join(passed, ", ")+".")
	}
	if given != nil {
		lines = append(lines, "Where the file gives none: "+strings.Join(given, ", ")+".")
	}
	if l.order != "" {
		lines = append(lines, "Dates are read "+string(l.order)+".")
	}
	return lines
}

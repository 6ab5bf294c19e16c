package scenario

import (
	"math"
	"slices"
	"strings"

	"trellis/app/internal/format"
	"trellis/app/internal/numeral"
	"trellis/engine"
)

// doubtful is the size from which a bare number is as likely to be a percentage
// as a fraction: 1 for a volatility, and 0.25 for a rate.
func (k Key) doubtful() float64 { return min(k.bareMost/2, 1) }

// doubtBare notes the other reading of a fraction that may lack its percent sign.
func (s *Scenario) doubtBare(key *Key, text string) {
	if key.kind != kindPercent || s.Market.Compounding == engine.PerStep { // as Shreve's 0.25 is
		return
	} else if key.number != nil && math.Abs(*key.number(s)) < key.doubtful() {
		return
	}
	x, bare, err := s.fraction(text)
	if err == nil && bare && !isWorked(text) && math.Abs(x) >= key.doubtful() && math.Abs(x) <= key.bareMost {
		s.note(key.Name + " " + format.Exact(x) + " was read as " + format.Percent(x, 12) + ". If you mean " +
			format.Exact(x) + "%, write it with the percent sign.")
	}
}

// FormHints give the other reading of a fraction typed into one of the page's percent fields.
func (s *Scenario) FormHints() []string {
	const leastMeant = 0.005 // no one writes a smaller fraction than this
	var hints []string
	for _, key := range keys {
		if key.kind != kindPercent || key.number == nil || !s.Uses(key) {
			continue
		}
		if text := s.given[key.Name]; isWorked(text) && !strings.HasSuffix(text, "%") {
			hints = append(hints, "The "+strings.ToLower(key.Label)+", "+text+", is "+format.Percent(*key.number(s), 6)+".")
		} else if typed := 100 * *key.number(s); math.Abs(typed) >= leastMeant && math.Abs(typed) < key.doubtful() {
			hints = append(hints, "The "+strings.ToLower(key.Label)+" is "+format.Digits(typed, 6)+"%. If you mean "+
				format.Digits(100*typed, 6)+"%, type "+format.Digits(100*typed, 6)+".")
		}
	}
	return hints
}

func hasSeparator(text string) bool {
	return strings.IndexFunc(text, func(r rune) bool {
		return r == ' ' || r == ',' || r == '\u00a0' || r == '\u202f'
	}) >= 0
}

// implausible is how many times the spot a price must be before its thousands separator is doubted.
const implausible = 10

// joinedNumbers refuses a price such as "80 125" that reads as one number, but was more likely meant as two.
func (s *Scenario) joinedNumbers(values Values) Errors {
	var faults Errors
	for i := range keys {
		key := &keys[i]
		if key.kind != kindMoney || key.unscaled ||
			!hasSeparator(values[key.Name]) || !s.Uses(*key) {
			continue
		}
		text := numeral.WithoutCurrency(values[key.Name])
		beside, name := s.Market.Spot, "spot"
		if key.Name == "spot" {
			beside, name = max(s.Contract.Strike, s.Contract.Extreme), "contract's prices"
		}
		joined, err := numeral.Parse(text, 0)
		if err == nil && couldBeSeveral(text) && beside > 0 && joined > implausible*beside {
			faults = append(faults, &engine.InputError{
				Field: key.Name, Message: format.Quote(text) + " could be two numbers, and as one it is far above the " + name +
					", " + format.Exact(beside) + "; give one number, with no separator if you mean " + format.Exact(joined),
			})
		}
	}
	return faults
}

// couldBeSeveral reports whether a number's thousands separators could as well part a list.
func couldBeSeveral(text string) bool {
	separators := " ,"
	if numeral.Evidence(text) == numeral.Comma {
		separators = " "
	}
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
	return len(parts) > 1 && !slices.ContainsFunc(parts, func(part string) bool { return part[0] == '0' })
}

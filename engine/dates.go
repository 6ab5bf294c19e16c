package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"trellis/engine/internal/lattice"
)

// instant is how close two times must be to count as one: about 30 ms.
const instant = 1e-9

// counts reports whether a dividend affects an option. Today's is already out
// of the spot, and one at expiry comes out before the payoff is set.
func (d Dividend) counts(expiry float64) bool {
	return d.Amount > 0 && d.Time > instant && d.Time <= expiry+instant
}

// dividendWorth is what the dividends that count are worth today.
func (m Market) dividendWorth(expiry float64) float64 {
	worth := 0.0
	for _, d := range m.Dividends {
		if d.counts(expiry) {
			worth += d.Amount * math.Exp(-m.drift()*d.Time)
		}
	}
	return worth
}

func (m Market) checkDividends(expiry float64) error {
	const field = "dividends"
	if len(m.Dividends) > maxDates {
		return refuse(field, "%s are too many; use at most %d, or a yield", grouped(len(m.Dividends)), maxDates)
	}
	for _, d := range m.Dividends {
		if err := cmp.Or(within(field, d.Time, 0, maxExpiry, years), within(field, d.Amount, 0, maxMoney, plain)); err != nil {
			return err
		}
	}
	if worth := m.dividendWorth(expiry); worth >= m.Spot {
		return refuse(field, "they are worth %s today, which is not less than the spot, %s; use smaller amounts, written time:amount", apart(worth, m.Spot), apart(m.Spot, worth))
	}
	return nil
}

func (p Problem) hasDividends() bool {
	return slices.ContainsFunc(p.Market.Dividends, func(d Dividend) bool { return d.counts(p.Contract.Expiry) })
}

// drops reports whether the price falls by cash dividends.
func (p Problem) drops() bool { return p.Market.DividendModel == SpotDrop && p.hasDividends() }

func (p Problem) dividendNotices() []string {
	var today, late int
	for _, d := range p.Market.Dividends {
		if d.Time <= instant {
			today++
		} else if d.Time > p.Contract.Expiry+instant {
			late++
		}
	}
	var notices []string
	if today > 0 {
		notices = append(notices, "A dividend today does not count: the spot is taken to be ex-dividend already.")
	}
	if late > 0 {
		notices = append(notices, fmt.Sprintf("Dividends after expiry do not count (%d of %d).", late, len(p.Market.Dividends)))
	}
	return notices
}

// dates merges the dividends and the Bermudan times after today, in order.
func (p Problem) dates() []lattice.Date {
	c := p.Contract
	var all, merged []lattice.Date
	for _, d := range p.Market.Dividends {
		if d.counts(c.Expiry) {
			atExpiry := c.Exercise == Bermudan && slices.Max(c.ExerciseTimes) >= c.Expiry-instant && d.Time >= c.Expiry-instant
			all = append(all, lattice.Date{Time: min(d.Time, c.Expiry), Dividend: d.Amount, Exercise: c.Exercise == American || atExpiry})
		}
	}
	for _, time := range c.ExerciseTimes {
		if time > instant && time < c.Expiry-instant {
			all = append(all, lattice.Date{Time: time, Exercise: true})
		}
	}
	slices.SortFunc(all, func(a, b lattice.Date) int { return cmp.Compare(a.Time, b.Time) })
	for _, date := range all {
		if last := len(merged) - 1; last >= 0 && date.Time-merged[last].Time <= instant {
			merged[last].Dividend += date.Dividend
			merged[last].Exercise = merged[last].Exercise || date.Exercise
		} else {
			merged = append(merged, date)
		}
	}
	return merged
}

// snaps reports whether Bermudan times move to the nearest step, as in a textbook.
func (p Problem) snaps() bool {
	return p.Contract.Exercise == Bermudan && (!p.Settings.Refine && !p.hasDividends() || p.Contract.dependsOnPath())
}

func (p Problem) exercisableToday() bool {
	c := p.Contract
	if b := c.barrier(); b != nil && b.In || c.Payoff == Asian {
		return false // not before it is knocked in, or has a fixing
	}
	return c.Exercise == American || c.Exercise == Bermudan && slices.Min(c.ExerciseTimes) <= instant
}

// bermudanSteps returns the steps whose own nodes may be exercised, and
// whether any time had to move to get there.
func (p Problem) bermudanSteps(t *lattice.Tree) (steps map[int]bool, moved bool) {
	if p.Contract.Exercise != Bermudan {
		return nil, false
	}
	steps = map[int]bool{0: p.exercisableToday()}
	for _, time := range p.Contract.ExerciseTimes {
		if step := max(math.Round(time/t.Dt), 1); time > instant && p.snaps() {
			steps[int(step)] = true
			moved = moved || math.Abs(step-time/t.Dt) > 1e-6
		}
	}
	return steps, moved
}

// schedule puts the problem's dates on its tree.
func (p Problem) schedule(t *lattice.Tree) {
	dates := p.dates()
	switch {
	case dates == nil || p.snaps():
	case p.Market.DividendModel == SpotDrop || !p.hasDividends():
		t.Drop(dates)
	case p.Contract.Exercise == American && !p.Settings.Refine:
		// Hull's lattice: exercise at the nodes alone.
		for i := range dates {
			dates[i].Exercise = false
		}
		t.SetAside(dates, p.Contract.Type == Call)
	default:
		t.SetAside(dates, true)
	}
}

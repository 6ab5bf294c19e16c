package lattice

import (
	"math"
	"slices"
)

// A Date is a time at which a dividend is paid, or the holder may exercise, or both.
type Date struct {
	Time     float64 // after 0, up to expiry
	Dividend float64
	Exercise bool
}

// An event is a date, placed on a tree.
type event struct {
	step     int
	share    float64 // how far through that step it falls: under 1, except at expiry
	exercise bool    // allowed both just before and just after the dividend
	drop     float64 // how far the price falls, in the spot model
	shift    float64 // the log factor that lowers the nodes after it, to keep them around the forward price
	escrow   float64 // escrowed dividends to come, just before it
	release  float64 // the escrowed dividend that it pays
}

// Place finds the step in which a time falls.
func (t *Tree) Place(time float64) (step int, share float64) {
	at := time / t.Dt
	step = min(int(at+1e-9), t.Steps-1)
	if share = at - float64(step); share < 1e-9 {
		share = 0
	}
	return step, min(share, 1)
}

// Drop sets dates, in order, on which the price falls by the dividend.
func (t *Tree) Drop(dates []Date) {
	spot := t.Spot // less today's worth of the dividends so far
	for _, date := range dates {
		e := event{exercise: date.Exercise, drop: date.Dividend}
		e.step, e.share = t.Place(date.Time)
		if e.drop > 0 {
			worth := e.drop * math.Exp(-t.Drift*date.Time)
			e.shift, spot = math.Log1p(-worth/spot), spot-worth
			if t.shifts == nil {
				t.shifts = make([]float64, t.Steps+1)
			}
			for step := e.step + 1; step <= t.Steps; step++ {
				t.shifts[step] += e.shift
			}
		}
		t.events = append(t.events, e)
	}
}

// SetAside sets dates, in order, whose dividends are escrowed: the tree moves
// the spot less their worth, and each node's price has it added back. A node
// on a dividend's date has the price just before it if cum is true.
func (t *Tree) SetAside(dates []Date, cum bool) {
	t.escrows = make([]float64, t.Steps+1)
	escrow, then := 0.0, 0.0
	for _, date := range slices.Backward(dates) {
		escrow, then = escrow*math.Exp(-t.Drift*(then-date.Time))+date.Dividend, date.Time
		e := event{exercise: true, escrow: escrow, release: date.Dividend}
		e.step, e.share = t.Place(date.Time)
		last := e.step
		if e.share == 0 && last > 0 && !cum {
			last--
		}
		worth := date.Dividend * math.Exp(-t.Drift*date.Time)
		for step, growth := 0, math.Exp(t.Drift*t.Dt); step <= last && worth > 0; step++ {
			t.escrows[step] += worth
			worth *= growth
		}
		if date.Exercise {
			t.events = append(t.events, e)
		}
	}
	slices.Reverse(t.events)
	t.Spot -= t.escrows[0]
}

// Eventful reports whether a dividend or an exercise date falls in the steps before the given one.
func (t *Tree) Eventful(before int) bool {
	return len(t.events) > 0 && t.events[0].step < before || t.Escrow(min(before, t.Steps)) < t.Escrow(0)*math.Exp(t.Drift*t.Dt*float64(before))*(1-1e-12)
}

// grown is an event's amount moved to the start (0) or the end (1) of its step.
func (t *Tree) grown(e *event, amount, to float64) float64 {
	return amount * math.Exp(t.Drift*t.Dt*(to-e.share))
}

// widen stretches the band after each drop, which takes low prices further
// down, in ratio, than the nodes are lowered; and high prices less far.
func (b *band) widen(t *Tree, c *Claim) {
	if t.shifts == nil {
		return
	}
	if b.extra == nil {
		b.extra = make([]span, t.Steps+1)
	}
	for i := range t.events {
		e := &t.events[i]
		if e.step < b.first || e.drop == 0 {
			continue
		}
		lo, hi := b.at(e.step + 1)
		undone := 0.0 // the shifts of this and later drops in the step
		for _, later := range t.events[i:] {
			if later.step == e.step {
				undone += later.shift
			}
		}
		drop := max(t.grown(e, e.drop, 0), t.grown(e, e.drop, 1))
		low := min(t.moving(e.step+1, lo), t.moving(e.step+1, lo)/t.Factor(0)) * math.Exp(-undone)
		high := t.moving(e.step+1, hi) * math.Exp(-undone)
		// Below the floor, the price is as good as zero.
		floor := min(1e-6*min(drop, c.Strike), low)
		const stencil = 4
		below := nodesIn(e.shift-math.Log(max(low-drop, floor)/low), t.Spacing) + stencil
		above := nodesIn(math.Log1p(-min(e.drop/high, 1))-e.shift, t.Spacing) + stencil
		for step := e.step + 1; step <= t.Steps; step++ {
			b.extra[step].lo += below
			b.extra[step].hi += above
		}
	}
}

// nodesIn is how many nodes span a log distance, capped where the ladder will refuse.
func nodesIn(distance, spacing float64) int {
	if !(distance > 0) {
		return 0
	}
	return int(min(math.Ceil(distance/spacing), maxWidth))
}

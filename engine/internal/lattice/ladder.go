package lattice

import (
	"errors"
	"math"
)

// ErrRange means that prices at the nodes that matter overflow a float64.
var ErrRange = errors.New("lattice: prices out of range")

// maxLog leaves room to discount and add the largest prices.
const maxLog = 600

// A ladder gives the prices of one step's nodes without an exponential each:
// a fixed table of ratios, slid along the path of the mean and scaled.
type ladder struct {
	tree   *Tree
	band   *band
	ratios []float64
	middle int        // where in ratios the 1 is
	undo   [3]float64 // undo[k] steps the scale back along branch k
	centre int        // the index of the node whose price is scale
	scale  float64
	escrow float64
}

// init sets the ladder at the last step, to serve that step and all before it.
func (l *ladder) init(t *Tree, b *band) error {
	l.tree, l.band = t, b
	lo, hi := b.at(t.Steps)
	centre := l.centreAt(t.Steps)
	spare := min(burstSteps+2, t.Steps+2)*t.Width() + 2
	below, above := centre-lo+spare, hi-centre+spare
	if err := b.checkWork(t); err != nil {
		return err
	}
	// The negated test also catches NaN.
	if top := float64(hi-centre) * t.Spacing; !(top+max(t.logPrice(t.Steps, centre), 0) < maxLog &&
		math.Abs(t.logPrice(t.Steps, centre)) < maxLog && t.Spacing < maxLog/10) {
		return ErrRange
	}
	l.ratios, l.middle = make([]float64, below+above+1), below
	for k := range l.ratios {
		l.ratios[k] = math.Exp(min(float64(k-below)*t.Spacing, maxLog))
	}
	for k := range t.Probs {
		l.undo[k] = 1 / t.Factor(k)
	}
	l.moveTo(t.Steps)
	return nil
}

func (l *ladder) centreAt(step int) int {
	return int(l.band.lo+l.band.hi)/2 + int(float64(step-l.band.first)*l.band.mean)
}

func (l *ladder) moveTo(step int) {
	l.centre = l.centreAt(step)
	l.scale, l.escrow = l.tree.moving(step, l.centre), l.tree.Escrow(step)
}

// back moves the ladder from step+1 to step. It starts afresh now and then,
// so that rounding does not build up.
func (l *ladder) back(step int) {
	if step%64 == 0 || l.tree.escrows != nil {
		l.moveTo(step)
		return
	}
	centre := l.centreAt(step)
	l.scale *= l.undo[l.centre-centre]
	l.centre = centre
}

func (l *ladder) price(index int) float64 {
	return l.scale*l.ratios[index-l.centre+l.middle] + l.escrow
}

package engine

import (
	"context"
	"math"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/work"
)

// A Result is a price and how it was reached.
type Result struct {
	Price   float64
	Method  Method   // the method used, which is never Reference
	Lattice *Lattice // nil if the method has none
	Notices []string // what the user should know, in whole sentences
}

// Deterministic names the method when the volatility or the expiry is zero, so
// that the asset has one path. It is only ever a result.
const Deterministic Method = "deterministic"

// Price values an option. A lattice of n steps takes time in proportion to
// n^1.5 and memory in proportion to n.
//
// The error is an [*InputError], or the context's if that ends first.
func Price(ctx context.Context, p Problem) (Result, error) {
	p, err := p.checked()
	if err != nil {
		return Result{}, err
	}
	meter := work.New(ctx)
	if err := meter.Check(0); err != nil {
		return Result{}, err
	}
	result, err := p.value(meter)
	if err != nil {
		return Result{}, p.explained(err)
	}
	if math.IsNaN(result.Price) || math.IsInf(result.Price, 0) {
		return Result{}, p.explained(lattice.ErrRange)
	}
	return result, nil
}

// WithProgress returns a context under which this package's functions call
// report, on the caller's goroutine, with the share of their work that is done.
func WithProgress(ctx context.Context, report func(done float64)) context.Context {
	return work.WithReport(ctx, report)
}

func (p Problem) value(meter work.Meter) (Result, error) {
	switch {
	case p.isCertain():
		return p.certainValue(), nil
	case !p.Settings.Method.isReference():
		return p.latticeValue(meter)
	case p.Contract.Exercise == European:
		return Result{Price: p.option().BlackScholes(), Method: BlackScholes}, nil
	}
	return p.withMethod(LeisenReimer).withSteps(5001).latticeValue(meter)
}

func (p Problem) latticeValue(meter work.Meter) (Result, error) {
	t, err := p.tree()
	if err != nil {
		return Result{}, err
	}
	result := Result{Method: p.Settings.Method, Lattice: p.describe(t), Notices: p.treeNotices(t)}
	if p.Settings.Method.isSum() {
		result.Price, err = lattice.Sum(meter, t, p.claim())
	} else {
		err = lattice.Roll(meter, t, p.claim(), lattice.Region{}, func(row lattice.Row) { result.Price = row.Value(0) })
	}
	return result, err
}

func (p Problem) option() analytic.Option {
	return analytic.Option{
		Sign: p.Contract.sign(), Spot: p.Market.Spot, Strike: p.Contract.Strike,
		Rate: p.Market.Rate, Yield: p.Market.Yield, Vol: p.Model.Vol, Expiry: p.Contract.Expiry,
	}
}

package engine

import (
	"context"
	"math"
	"slices"

	"trellis/engine/internal/analytic"
	"trellis/engine/internal/lattice"
	"trellis/engine/internal/pasting"
	"trellis/engine/internal/work"
)

// A Result is a price and how it was reached. A nil figure is one that was not
// asked for or cannot be had.
type Result struct {
	Price float64
	// ErrorEstimate is how far Price may be from the model's exact value. It
	// comes with Reference and with Refine.
	ErrorEstimate *float64
	// Theta is per year; Vega and Rho are per 1.00 of volatility and rate.
	Delta, Gamma, Theta, Vega, Rho *float64

	// Perpetual is a Russian option's value with no expiry (Shepp and Shiryaev, 1993), where that is finite.
	Perpetual *float64

	Method  Method   // the method used, which is never Reference
	Lattice *Lattice // nil if the method has none
	Notices []string // what the user should know, in whole sentences
}

// These methods are only ever results.
const (
	// Deterministic is for a volatility or expiry of zero, when the asset has one path.
	Deterministic Method = "deterministic"
	// IntegralEquation is the American method of Andersen, Lake and Offengenden (2016).
	IntegralEquation Method = "andersen-lake-offengenden"
	// ClosedForm is a digital's, barrier's or lookback's formula.
	ClosedForm Method = "closed-form"
	// FiniteDifferences is the reference where a lattice cannot resolve what happens near the spot.
	FiniteDifferences Method = "finite-differences"
	// MertonSeries is the European price with jumps (Merton, 1976).
	MertonSeries Method = "merton-series"
	// RegimeIntegral is the European price, integrated over the time spent in each regime.
	RegimeIntegral Method = "regime-integral"
)

// Price values an option. A lattice of n steps takes time in proportion to
// n^1.5 and memory in proportion to n.
//
// The error is an [*InputError], or the context's if that ends first.
func Price(ctx context.Context, p Problem) (Result, error) {
	p, err := p.checked()
	if err != nil {
		return Result{}, err
	}
	whole := work.New(ctx)
	if err := whole.Check(0); err != nil {
		return Result{}, err
	}
	meter := whole
	if p.Settings.Greeks {
		meter = whole.Part(0, greekParts)
	}
	result, err := p.value(meter)
	if err == nil && figure(result.Price) == nil {
		err = lattice.ErrRange
	}
	if err == nil && p.Settings.Greeks {
		err = p.addGreeks(whole.Between(1.0/greekParts, 1), &result)
	}
	if err != nil {
		return Result{}, p.explained(err)
	}
	result.Notices = slices.Concat(p.dividendNotices(), result.Notices)
	if p.Contract.Payoff == Russian && p.Model.Vol > 0 {
		option := p.option()
		option.Strike = p.Contract.Extreme
		result.Perpetual = figure(option.PerpetualRussian(p.Contract.Decay))
	}
	return result, nil
}

// WithProgress returns a context under which this package's functions call
// report, on the caller's goroutine, with the share of their work that is done.
func WithProgress(ctx context.Context, report func(done float64)) context.Context {
	return work.WithReport(ctx, report)
}

// figure returns x for a Result, or nil if it is not finite.
func figure(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	x += 0 // not −0
	return &x
}

// value prices a checked problem.
func (p Problem) value(meter work.Meter) (Result, error) {
	switch {
	case p.crossed():
		return p.crossedValue(meter)
	case p.touched():
		return settled(p.Contract.Cash, "The option is in the money, so it is exercised now."), nil
	case p.isCertain():
		return p.certainValue(), nil
	case p.Settings.Method.isReference():
		return p.referenceValue(meter)
	case p.Settings.Refine:
		return p.refinedValue(meter)
	}
	return p.latticeValue(meter, false)
}

// latticeValue prices on one tree, with its exercise boundary between the nodes if paste is true.
func (p Problem) latticeValue(meter work.Meter, paste bool) (Result, error) {
	t, err := p.tree()
	if err != nil {
		return Result{}, err
	}
	result := Result{Method: p.Settings.Method, Lattice: p.describe(t), Notices: p.treeNotices(t)}
	switch claim := p.claim(t); {
	case p.Contract.dependsOnPath():
		var today reading
		today, err = p.readPath(meter, t, paste)
		result.Price = today.price
	case p.Settings.Refine && claim.Barrier != nil:
		result.Price, err = p.readBesideBarrier(meter, t, claim)
	case p.Settings.Method.isSum():
		result.Price, err = lattice.Sum(meter, t, claim)
	default:
		if paste && claim.American {
			claim.Pasting = p.diffusion()
		}
		err = lattice.Roll(meter, t, claim, lattice.Region{}, func(row lattice.Row) { result.Price = row.Value(0) })
	}
	return result, err
}

// option is the problem as a European option with any dividends escrowed.
func (p Problem) option() analytic.Option {
	return analytic.Option{
		Sign: p.Contract.sign(), Spot: p.Market.Spot - p.Market.dividendWorth(p.Contract.Expiry), Strike: p.Contract.Strike,
		Rate: p.Market.Rate, Yield: p.Market.Yield, Vol: p.Model.Vol, Expiry: p.Contract.Expiry,
	}
}

func (p Problem) diffusion() *pasting.Diffusion {
	return &pasting.Diffusion{Decay: p.Contract.Decay, Rate: p.Market.Rate, Yield: p.Market.Yield, Vol: p.Model.Vol}
}

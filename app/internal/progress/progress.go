// Package progress shares one progress report among the parts of a larger job.
package progress

import (
	"context"

	"trellis/engine"
)

type reportKey struct{}

// With returns a context under which work, the engine's included, calls report
// with the share that is done.
func With(ctx context.Context, report func(done float64)) context.Context {
	return engine.WithProgress(context.WithValue(ctx, reportKey{}, report), report)
}

// Between returns the context of the part of a job from one share to another.
func Between(ctx context.Context, from, to float64) context.Context {
	report, ok := ctx.Value(reportKey{}).(func(float64))
	if !ok {
		return ctx
	}
	return With(ctx, func(done float64) { report(from + (to-from)*done) })
}

// Part returns the context of the i-th of n equal parts of a job.
func Part(ctx context.Context, i, n int) context.Context {
	return Between(ctx, float64(i)/float64(n), float64(i+1)/float64(n))
}

// Report says how much of the context's job is done.
func Report(ctx context.Context, done float64) {
	if report, ok := ctx.Value(reportKey{}).(func(float64)); ok {
		report(done)
	}
}

// End returns the context of a small part after all the rest.
func End(ctx context.Context) context.Context { return Between(ctx, 1, 1) }

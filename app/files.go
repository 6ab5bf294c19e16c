package app

import (
	"context"
	"io"
	"slices"

	"trellis/app/internal/batch"
	"trellis/app/internal/fit"
	"trellis/app/internal/format"
	"trellis/app/internal/history"
	"trellis/app/scenario"
)

// BatchOptions adjust [Batch].
type BatchOptions struct {
	Values   scenario.Values // what the file lacks, and the options
	Jobs     int             // how many rows to price at once
	Say      func(sentence string)
	Progress func(rows int)
}

// Batch prices a sheet of options and writes CSV. It returns how many rows had an error.
func Batch(ctx context.Context, in io.Reader, out io.Writer, o BatchOptions) (failed int, err error) {
	job, err := batch.Open(in, o.Values)
	if err != nil {
		return 0, err
	}
	for _, sentence := range slices.Concat(noticesOf(ctx), job.Account) {
		o.Say(sentence)
	}
	summary, err := job.Run(ctx, out, o.Jobs, func(s batch.Summary) { o.Progress(s.Rows) })
	for _, sentence := range summary.Messages() {
		o.Say(sentence)
	}
	return summary.Failed, err
}

// Fit fits the models to a price history, as JSON if form is "json" and else as
// a table for people. It also returns sentences on how the file was read.
func Fit(
	ctx context.Context, in io.Reader, options scenario.Values, form string,
) (text string, account []string, err error) {
	s, err := scenario.ReadOptions(options)
	if err != nil {
		return "", nil, err
	}
	h, err := history.Read(in, s.Display)
	if err != nil {
		return "", nil, err
	}
	f, err := fit.Estimate(ctx, h)
	if err != nil {
		return "", nil, err
	}
	if account = slices.Concat(noticesOf(ctx), f.Account); form == "json" {
		return format.JSON(f.Object()) + "\n", account, nil
	}
	return f.Report(), account, nil
}

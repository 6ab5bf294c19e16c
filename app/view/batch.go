package view

import (
	"bytes"
	"context"
	"encoding/csv"
	"maps"
	"slices"

	g "maragu.dev/gomponents"

	"trellis/app/internal/batch"
	"trellis/app/internal/format"
	"trellis/app/internal/numeral"
	"trellis/app/internal/progress"
	"trellis/app/sheet"
)

// maxBatchRows is the page's limit. The command line has none.
const maxBatchRows, previewRows = 200_000, 20

// A pricedSheet is a finished batch.
type pricedSheet struct {
	job     *batch.Job
	summary batch.Summary
	csv     []byte
}

func (st *state) priceSheet(ctx context.Context, f file) (pricedSheet, error) {
	return remember(st, "batch", st.fileKey(f)+" "+st.used["greeks"], func() (pricedSheet, error) {
		lines := max(bytes.Count(f.data, []byte("\n")), bytes.Count(f.data, []byte("\r")), 1)
		if lines > maxBatchRows+100 { // with room for titles
			return pricedSheet{}, sheet.Refuse("it has about %s rows, and the page takes at most %s; split it, or use trellis batch, which has no limit",
				format.Count(lines), format.Count(maxBatchRows))
		}
		values := maps.Clone(st.used)
		if values["greeks"] == "" {
			values["greeks"] = "false"
		}
		job, err := batch.Open(bytes.NewReader(f.data), values)
		if err != nil {
			return pricedSheet{}, err
		}
		var out bytes.Buffer
		done := 0.0
		// Each row's own progress only keeps the page responsive; the bar counts rows.
		rows := progress.With(ctx, func(float64) { progress.Report(ctx, done) })
		summary, err := job.Run(rows, &out, 1, func(s batch.Summary) {
			done = min(float64(s.Rows)/float64(lines), 1)
			progress.Report(ctx, done)
		})
		return pricedSheet{job, summary, out.Bytes()}, err
	})
}

func batchView(ctx context.Context, st *state) (g.Node, error) {
	about := "Price a sheet with one option to a row, up to " + format.Count(maxBatchRows) + " rows. Head the columns with names such as " +
		"type, spot, strike, rate, vol and expiry. The form supplies whatever the sheet lacks, and the Greeks button adds the Greeks."
	return fileView(st, about, func(f file) (g.Node, error) {
		priced, err := st.priceSheet(ctx, f)
		if err != nil {
			return nil, err
		}
		messages := priced.summary.Messages()
		last, faults := len(messages)-1, len(priced.summary.Faults)
		return g.Group{
			el("div.toolbar", el("b", attrs("role", "status"), text(messages[last])), csvButton(st, "Download CSV")),
			notes("error", messages[:faults]),
			el("div.account", notes("note", priced.job.Account), notes("note", messages[faults:last])),
			preview(priced),
		}, nil
	})
}

// preview shows the first rows of the output, with the figures rounded and put first, where they are in view.
func preview(priced pricedSheet) g.Node {
	const widest = 30
	given, last := priced.job.Given, len(priced.job.Header)-1
	arrange := func(cells []string) []string {
		return slices.Concat(cells[given:last], cells[:min(given, widest)], cells[last:])
	}
	reader := csv.NewReader(bytes.NewReader(priced.csv))
	var rows [][]any
	_, err := reader.Read()
	for len(rows) < previewRows && err == nil {
		var cells []string
		if cells, err = reader.Read(); err != nil {
			break
		}
		var row []any
		for i, cell := range arrange(cells) {
			if x, err := numeral.Parse(cell, 0); err == nil && i < last-given {
				row = append(row, x)
			} else {
				row = append(row, cell[:min(len(cell), 300)])
			}
		}
		rows = append(rows, row)
	}
	return g.Group{
		grid(arrange(priced.job.Header), rows),
		say("p.note", "This shows up to "+itoa(previewRows)+" rows. The download has them all, unrounded, with your columns first."),
	}
}

// Package batch prices a sheet of options, one to a row.
package batch

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"trellis/app/internal/format"
	"trellis/app/internal/quote"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// A Job is a sheet whose headings have been read.
type Job struct {
	Account []string // how the file is read, in sentences
	Header  []string // of the output
	Given   int      // how many of those columns are the file's own

	reader          *sheet.Reader
	layout          *layout
	greeks, implied bool
	textbook        bool // it states trees as books do, so the output has what they go on to ask
}

// A Summary is how far a job has got.
type Summary struct {
	Rows, Failed int
	Faults       []string // the first few
	notices      []notice // the first few different ones
	unlisted     int      // how many more there were
}

// A notice is one of the engine's, with the rows that it came with.
type notice struct {
	text       string
	line, rows int // the first row's line
}

// add counts another summary's rows in.
func (s *Summary) add(more Summary) {
	s.Rows, s.Failed, s.unlisted = s.Rows+more.Rows, s.Failed+more.Failed, s.unlisted+more.unlisted
	s.Faults = append(s.Faults, more.Faults[:min(len(more.Faults), fewMessages-len(s.Faults))]...)
	for _, n := range more.notices {
		s.note(n)
	}
}

func (s *Summary) note(n notice) {
	if at := slices.IndexFunc(s.notices, func(other notice) bool { return other.text == n.text }); at >= 0 {
		s.notices[at].rows += n.rows
	} else if len(s.notices) < fewMessages {
		s.notices = append(s.notices, n)
	} else {
		s.unlisted += n.rows
	}
}

const fewMessages = 20

// Messages are the faults and notices, and then the count.
func (s Summary) Messages() []string {
	messages := slices.Clone(s.Faults)
	for _, n := range s.notices {
		where := "line " + strconv.Itoa(n.line)
		if n.rows > 1 {
			where += " and " + format.Count(n.rows-1) + " more"
		}
		messages = append(messages, "Note on "+where+": "+n.text)
	}
	if s.unlisted > 0 {
		messages = append(messages,
			"Other notes, not listed: "+format.Count(s.unlisted)+". Price a row alone to see its own.")
	}
	if s.Failed > 0 {
		return append(messages, "Priced "+format.Count(s.Rows-s.Failed)+" of "+format.Plural(s.Rows, "row")+
			"; the error column says what is wrong with the rest.")
	} else if s.Rows > 0 {
		return append(messages, "Priced "+format.Plural(s.Rows, "row")+".")
	}
	return messages
}

// Open reads a sheet's headings. The values supply what the file lacks, and the options.
func Open(in io.Reader, values scenario.Values) (*Job, error) {
	options, err := scenario.ReadOptions(values)
	if err != nil {
		return nil, err
	}
	defaults := scenario.Values{}
	for _, key := range scenario.Keys() {
		if text := values[key.Name]; text != "" {
			if err := key.Check(text); err != nil {
				return nil, err
			}
			defaults[key.Name] = text
		}
	}
	j := &Job{greeks: options.Settings.Greeks}
	if j.reader, err = sheet.Open(in, score); err != nil {
		return nil, err
	}
	if j.layout, err = newLayout(j.reader, defaults, options.Display); err != nil {
		return nil, err
	}
	j.Account = append([]string{j.reader.Form(j.layout.mark)}, j.layout.account()...)
	j.implied = j.layout.has("premium")
	j.textbook = j.greeks && j.layout.has("up-price", "prob-up", "compounding", "underlying", "expected-return", "pays")
	for _, heading := range j.layout.header {
		j.Header = append(j.Header, sheet.AsText(heading))
	}
	j.Given, j.Header = len(j.Header), append(j.Header, "price")
	if j.greeks {
		j.Header = append(j.Header, "delta", "gamma", "theta", "vega", "rho")
	}
	if j.implied {
		j.Header = append(j.Header, "implied_vol")
	}
	if j.textbook {
		for _, twin := range quote.Twins(engine.Result{}, engine.Problem{}) {
			j.Header = append(j.Header, twin.Key)
		}
	}
	j.Header = append(j.Header, "error")
	return j, nil
}

// A chunk is some rows, and then their output.
type chunk struct {
	rows []sheet.Row
	csv  bytes.Buffer
	Summary
	err  error
	done chan struct{}
}

// price fills in a chunk.
func (j *Job) price(ctx context.Context, c *chunk) {
	const cellBytes = 16 // about, with every digit
	c.csv.Grow(len(c.rows) * len(j.Header) * cellBytes)
	out, values := csv.NewWriter(&c.csv), scenario.Values{}
	record := make([]string, len(j.Header))
	for _, row := range c.rows {
		clear(record)
		for i, cell := range row.Cells[:min(len(row.Cells), len(j.layout.header))] {
			record[i] = sheet.AsText(cell)
		}
		q, err := j.quoteRow(ctx, values, row)
		if c.err = ctx.Err(); c.err != nil {
			return
		}
		if c.Rows++; err != nil {
			message := "line " + strconv.Itoa(row.Line) + ": " + strings.ReplaceAll(err.Error(), "\n", ". ")
			record[len(record)-1], c.Failed, c.Faults = message, c.Failed+1, append(c.Faults, message)
		} else {
			j.figures(record[len(j.layout.header):], q)
			if trade := q.Trade(); trade != "" {
				q.Notices = append(q.Notices, trade)
			}
			for _, text := range q.Notices {
				c.note(notice{text, row.Line, 1})
			}
		}
		_ = out.Write(record) // writing to memory cannot fail
	}
	out.Flush()
}

func (j *Job) quoteRow(ctx context.Context, values scenario.Values, row sheet.Row) (quote.Quote, error) {
	if err := j.layout.fill(values, row.Cells); err != nil {
		return quote.Quote{}, err
	}
	s, err := scenario.Read(values)
	if err != nil {
		return quote.Quote{}, err
	}
	s.Settings.Greeks = j.greeks
	return quote.Price(ctx, s)
}

func (j *Job) figures(cells []string, q quote.Quote) {
	const usualFigures = 8
	figures := append(make([]float64, 0, usualFigures), q.Price)
	if j.greeks {
		figures = append(figures, quote.OrNaN(q.Delta), quote.OrNaN(q.Gamma),
			quote.OrNaN(q.Theta), quote.OrNaN(q.Vega), quote.OrNaN(q.Rho))
	}
	if j.implied {
		figures = append(figures, q.ImpliedVol())
	}
	if j.textbook {
		for _, twin := range quote.Twins(q.Result, q.Scenario.Problem) {
			figures = append(figures, twin.Value)
		}
	}
	for i, x := range figures {
		if format.Finite(x) {
			cells[i] = format.Exact(x)
		}
	}
}

// read returns the next rows, and nil at the end of the file.
func (j *Job) read(most int) *chunk {
	c := &chunk{done: make(chan struct{})}
	for size := 0; len(c.rows) < most && size < 1<<16; {
		row, err := j.reader.Next()
		if errors.Is(err, io.EOF) && c.rows == nil {
			return nil
		} else if err != nil {
			if c.rows == nil { // or else it comes again, after these
				c.err = err
			}
			break
		}
		c.rows = append(c.rows, row)
		for _, cell := range row.Cells {
			size += len(cell) + 16
		}
	}
	return c
}

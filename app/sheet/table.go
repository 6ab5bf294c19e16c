// Package sheet reads and writes tables, as people save them.
package sheet

import (
	"bufio"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"trellis/app/internal/format"
)

// A Table is rows of cells under named columns. A cell is nil, a bool, an int,
// a float64 or a string; nil and a number that is not finite mean "none".
type Table struct {
	Columns []string
	Rows    [][]any
	Notes   []string // for the reader; not part of the CSV or JSON
}

// Column returns a column's numbers, with NaN for a cell that has none.
func (t Table) Column(name string) []float64 {
	at, numbers := slices.Index(t.Columns, name), make([]float64, len(t.Rows))
	for i, row := range t.Rows {
		switch cell := row[at].(type) {
		case float64:
			numbers[i] = cell
		case int:
			numbers[i] = float64(cell)
		default:
			numbers[i] = math.NaN()
		}
	}
	return numbers
}

// Text writes a cell for people.
func Text(cell any) string { return cellText(cell, rounded) }

// Write writes the table as "csv", "json" (an array of objects) or "table",
// which is rounded and aligned for people.
func (t Table) Write(w io.Writer, form string) error {
	out := bufio.NewWriter(w)
	switch form {
	case "csv":
		if err := t.writeCSV(out); err != nil {
			return err
		}
	case "json":
		t.writeJSON(out)
	default:
		t.writeAligned(out)
	}
	return out.Flush()
}

func (t Table) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	record := append([]string(nil), t.Columns...)
	for _, row := range t.Rows {
		if err := out.Write(record); err != nil {
			return err
		}
		for i, cell := range row {
			record[i] = cellText(cell, format.Exact)
		}
	}
	return out.WriteAll([][]string{record})
}

func (t Table) object(row []any) format.Object {
	object := make(format.Object, len(row))
	for i, cell := range row {
		object[i] = format.Member{Name: t.Columns[i], Value: cell}
	}
	return object
}

// Objects returns the rows for a larger JSON value.
func (t Table) Objects() any {
	objects := make([]format.Object, len(t.Rows))
	for i, row := range t.Rows {
		objects[i] = t.object(row)
	}
	return objects
}

// put leaves any error for Flush to report.
func put(w *bufio.Writer, text string) { _, _ = w.WriteString(text) }

func (t Table) writeJSON(w *bufio.Writer) {
	put(w, "[")
	for n, row := range t.Rows {
		if n > 0 {
			put(w, ",")
		}
		put(w, "\n"+format.JSON(t.object(row)))
	}
	put(w, "\n]\n")
}

func (t Table) writeAligned(w *bufio.Writer) {
	lines := [][]string{t.Columns}
	for _, row := range t.Rows {
		line := make([]string, len(row))
		for i, cell := range row {
			line[i] = Text(cell)
		}
		lines = append(lines, line)
	}
	widths := make([]int, len(t.Columns))
	for _, line := range lines {
		for i, text := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(text))
		}
	}
	for _, line := range lines {
		cells := make([]string, len(line))
		for i, text := range line {
			cells[i] = format.Padding(text, widths[i]) + text
		}
		put(w, strings.TrimRight(strings.Join(cells, "  "), " ")+"\n")
	}
}

func rounded(x float64) string {
	if x != 0 && x > -1e-4 && x < 1e-4 {
		return format.Digits(x, 3)
	}
	return format.Fixed(x, 6)
}

func cellText(cell any, number func(float64) string) string {
	switch v := cell.(type) {
	case string:
		return v
	case bool:
		return strconv.FormatBool(v)
	case int:
		return strconv.Itoa(v)
	case float64:
		if format.Finite(v) {
			return number(v)
		}
	}
	return ""
}

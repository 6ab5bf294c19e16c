package sheet

import (
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"trellis/engine"
)

func hasName(cells []string) int {
	if slices.ContainsFunc(cells, func(cell string) bool { return Plain(cell) == "name" }) {
		return 1
	}
	return 0
}

func readAll(file string) (rows [][]string, lines []int, err error) {
	r, err := Open(strings.NewReader(file), hasName)
	for err == nil {
		var row Row
		if row, err = r.Next(); err == nil {
			rows, lines = append(rows, row.Cells), append(lines, row.Line)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return rows, lines, err
}

func wide(text string, big bool) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if b = append(b, byte(unit), byte(unit>>8)); big {
			slices.Reverse(b[len(b)-2:])
		}
	}
	return string(b)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "name,note\nCafé €,\"a,b;\"\"c\"\"\nd\"\nx,y"
	want := [][]string{{"Café €", "a,b;\"c\"\nd"}, {"x", "y"}}
	for name, file := range map[string]string{
		"clean": clean, "byte-order mark": "\ufeff" + clean, "CRLF": strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":     strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16": wide("\ufeff"+strings.ReplaceAll(clean, "\n", "\r\n"), false), "UTF-16, big, no mark": wide(clean, true),
		"Windows-1252":      strings.Replace(clean, "é €", "\xe9 \x80", 1),
		"titles and gaps":   "My options, March\n\n,,\n" + strings.Replace(clean, "\nx", "\n\n , \nx", 1) + "\n\n",
		"semicolons":        "sep=;\nNAME;note\nCafé €; \"a,b;\"\"c\"\"\nd\"\nx;y\n",
		"tabs, code fenced": "```\nname\tnote\nCafé €\t\"a,b;\"\"c\"\"\nd\"\nx\ty\n```",
	} {
		if rows, _, err := readAll(file); err != nil || !reflect.DeepEqual(rows, want) {
			t.Errorf("%s: %q, %v", name, rows, err)
		}
	}
}

func TestAStrayQuoteSwallowsNoRows(t *testing.T) {
	rows, lines, err := readAll("name,size\n\"open,1\n\nb,12\" wide\n\"c\",3\n")
	if err != nil || !reflect.DeepEqual(rows, [][]string{{`"open`, "1"}, {"b", `12" wide`}, {"c", "3"}}) ||
		!slices.Equal(lines, []int{2, 4, 5}) {
		t.Errorf("%q at %v, %v", rows, lines, err)
	}
}

// endless is a line that never ends.
type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	e.read += copy(p, strings.Repeat("x", len(p)))
	return len(p), nil
}

func TestWhatIsNotATableIsRefused(t *testing.T) {
	for file, want := range map[string]string{
		"PK\x03\x04…": "save it as CSV", "\xd0\xcf\x11\xe0": "workbook", "\x89PNG\r\n\x1a\n\x00\x00": "paste the cells",
		"<!DOCTYPE html>": "web page", "": "empty",
	} {
		if _, _, err := readAll(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", file, err)
		}
	}
	line := new(endless)
	_, err := Open(line, hasName)
	if err == nil || !strings.Contains(err.Error(), "line 1 is longer") || line.read > 3*maxLine {
		t.Errorf("after %d bytes: %v", line.read, err)
	}
}

func TestFormulasAreWrittenAsText(t *testing.T) {
	for cell, guarded := range map[string]bool{
		"=1+1": true, " @SUM(A1)": true, "\t=x": true, "+cmd|' /C calc'!A0": true, "-2+3": true, "＝1": true, "\u200b=1": true,
		"-0.5": false, "+3%": false, "-1,000": false, "-$5": false, "-": false, "a=b": false, "": false,
	} {
		if got := AsText(cell); (got == "'"+cell) != guarded || !guarded && got != cell {
			t.Errorf("%q became %q", cell, got)
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{
		"name,b\n\"1\n2\",3\r\n", wide("\ufeffname;x\n😀;\"", false), "\xff\xfename", "name\t\"\"\"\n\x80",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file string) {
		rows, lines, err := readAll(file)
		if err != nil && !errors.As(err, new(*engine.InputError)) || !slices.IsSorted(lines) {
			t.Fatal(lines, err)
		}
		for _, cell := range slices.Concat(rows...) {
			if !utf8.ValidString(cell) {
				t.Fatalf("%q is not UTF-8", cell)
			}
		}
	})
}

package scenario

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the generated tables in docs/")

func keyTable(keys []Key) string {
	table := "| Key | Meaning | Values | Default | Applies with |\n|---|---|---|---|---|\n"
	for _, key := range keys {
		fallback, when := key.Default, ""
		if key.required {
			fallback = "required"
		}
		if key.when != nil {
			when = key.when.words
		}
		table += fmt.Sprintf("| `%s` | %s. %s | %s | %s | %s |\n", key.Name, key.Label, key.Help, key.Allowed(), fallback, when)
	}
	return table
}

// checkGenerated compares the text between two marks in a page of docs/ with want.
func checkGenerated(t *testing.T, page, mark, want string) {
	t.Helper()
	path := "../../docs/" + page
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	begin, end := "<!-- "+mark+": written by make docs -->\n", "<!-- end -->"
	before, rest, _ := strings.Cut(string(text), begin)
	got, after, found := strings.Cut(rest, end)
	switch {
	case found && *update:
		if err := os.WriteFile(path, []byte(before+begin+want+end+after), 0o644); err != nil {
			t.Fatal(err)
		}
	case got != want:
		t.Errorf("the %s table in docs/%s is out of date; run make docs", mark, page)
	}
}

func TestDocsListEveryKey(t *testing.T) {
	checkGenerated(t, "vocabulary.md", "keys", keyTable(keys))
	checkGenerated(t, "vocabulary.md", "options", keyTable(options))
}

package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// keeps checks that a JSON value has all that an older one had. Notices are for people, and an estimate may improve.
func keeps(t *testing.T, path string, now, before any) {
	t.Helper()
	switch before := before.(type) {
	case map[string]any:
		object, _ := now.(map[string]any)
		for name, value := range before {
			if _, present := object[name]; !present {
				t.Errorf("%s has lost %s", path, name)
			} else if name != "notices" && name != "error_estimate" {
				keeps(t, path+" "+name, object[name], value)
			}
		}
	case []any:
		list, _ := now.([]any)
		if len(list) != len(before) {
			t.Fatalf("%s has %d items, and had %d", path, len(list), len(before))
		}
		for i, item := range before {
			keeps(t, path, list[i], item)
		}
	case float64:
		if x, ok := now.(float64); !ok || math.Abs(x-before) > tolerance(path)*max(math.Abs(before), 1) {
			t.Errorf("%s is %v, and was %v", path, now, before)
		}
	default:
		if now != before {
			t.Errorf("%s is %v, and was %v", path, now, before)
		}
	}
}

func tolerance(path string) float64 {
	if strings.HasSuffix(path, " theta") || strings.HasSuffix(path, " vega") || strings.HasSuffix(path, " rho") {
		return 1e-4 // these come from differences, whose width is the engine's to choose
	}
	return 1e-6
}

// Each file has what a release printed for some command lines.
func TestReleasedCommandLinesGiveTheSameJSON(t *testing.T) {
	files, _ := filepath.Glob("testdata/release-*.json")
	if files == nil {
		t.Fatal("no release is recorded")
	}
	for _, file := range files {
		var recorded []struct {
			Line   string
			Output any
		}
		if data, err := os.ReadFile(file); err != nil || json.Unmarshal(data, &recorded) != nil {
			t.Fatalf("%s cannot be read: %v", file, err)
		}
		for _, r := range recorded {
			var now any
			if err := json.Unmarshal([]byte(mustRun(t, r.Line)), &now); err != nil {
				t.Fatal(err)
			}
			keeps(t, r.Line+":", now, r.Output)
		}
	}
}

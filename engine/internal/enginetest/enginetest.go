// Package enginetest holds what the tests of the engine's parts share.
package enginetest

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"trellis/engine/internal/fault"
	"trellis/engine/internal/work"
)

// Meter never stops the work.
var Meter = work.New(context.Background())

// Near fails a test whose figure is not within a tolerance of the one wanted.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

// Refused fails a test whose error is not a refusal of a field, with some words in it.
func Refused(t testing.TB, err error, field, words string) {
	t.Helper()
	if r, ok := errors.AsType[*fault.Refusal](err); !ok || r.Field != field || !strings.Contains(r.Message, words) {
		t.Errorf("got %v, want a refusal of %s that says %q", err, field, words)
	}
}

package advice

import (
	"context"
	"errors"
	"strings"
	"testing"

	"trellis/engine/internal/enginetest"
	"trellis/engine/internal/layout"
	"trellis/engine/internal/problem"
	"trellis/engine/internal/problem/problemtest"
)

func hindered(t *testing.T) (*problem.Problem, error) {
	p := problemtest.Put(t, func(in *problem.Inputs) { in.Method, in.Steps, in.Vol = "crr", 1, 0.01 })
	_, err := layout.Build(p)
	return p, err
}

// CRR's probability is one only while rate × Δt is under vol × √Δt: here, from 13 steps.
func TestTheFewestStepsThatWorkAreOffered(t *testing.T) {
	enginetest.Refused(t, ForPrice(hindered(t)), "steps", "13 steps")
}

func TestTheReferenceIsNoRemedyForALattice(t *testing.T) {
	if err := ForLattice(hindered(t)); strings.Contains(err.Error(), problem.Reference) {
		t.Error(err)
	}
}

func TestOtherErrorsPassThrough(t *testing.T) {
	p, _ := hindered(t)
	if ForPrice(p, nil) != nil || !errors.Is(ForPrice(p, context.Canceled), context.Canceled) {
		t.Error("an error was changed")
	}
}

package work

import (
	"context"
	"slices"
	"testing"
)

func TestPartsReportTheirShareOfTheWhole(t *testing.T) {
	var got []float64
	ctx, cancel := context.WithCancel(WithReport(context.Background(), func(done float64) { got = append(got, done) }))
	whole := New(ctx)
	for _, meter := range []Meter{whole.Part(1, 4), whole.Between(0.5, 1).Part(0, 2), whole.Share(2, 0.5), whole.End()} {
		if err := meter.Check(0.5); err != nil {
			t.Fatal(err)
		}
	}
	if want := []float64{0.375, 0.625, 0.8125, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if cancel(); whole.Check(0) == nil {
		t.Error("the work goes on after its context has ended")
	}
}

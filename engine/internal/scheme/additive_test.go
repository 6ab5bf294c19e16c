package scheme

import "testing"

func TestAMissingDownMoveUndoesTheUpMove(t *testing.T) {
	for adds, want := range map[bool]float64{true: 0.75, false: 0.8} {
		shape := Shape{UpPrice: 50}
		if err := shape.SettleMoves(40, adds); err != nil {
			t.Fatal(err)
		}
		near(t, Additive.Step(Inputs{Dt: 1, Shape: shape}).Factor(0), want, 1e-15)
	}
}

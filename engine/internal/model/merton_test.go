package model

import (
	"math"
	"testing"
)

func TestMerton(t *testing.T) {
	p := Parameters{Kind: "merton", Vol: 0.25, JumpRate: 2, JumpMean: -0.1, JumpVol: 0.2}
	checkIdentities(t, p)
	_, layout := laid(declared(t, p), 4)
	near(t, layout.Jump, 1-math.Exp(-0.5), 1e-15)
}

package scheme

import (
	"math"

	"trellis/engine/internal/lattice"
)

// Custom is the binomial tree with the given factors.
var Custom = &Scheme{Name: "custom", Step: custom, Branches: 2, GivenMoves: true}

func custom(in Inputs) lattice.Step {
	return riskNeutral(math.Log(in.Down), math.Log(in.Up), in.Drift*in.Dt)
}

package kernel

// Tie makes a gain that equals holding within rounding count as exercised. At
// huge prices every comparison is such a tie, and must not end the exercised run.
const Tie = 1 + 1e-12

// A Run takes several steps of an American option in one call. In WebAssembly
// a call costs as much as fifty nodes, so the few made for each step add up.
//
// The nodes from Edge outwards (down for a put, up for a call) are exercised,
// and are not computed. Exercise at j pays Slope·Ratios[j] + Level.
type Run struct {
	Values, Ratios []float64 // indexed alike
	Weights        []float64
	Slope, Level   float64
	Undo           float64 // what each step multiplies Slope by
	Edge           int
	Far            int // the last node at the held end that has a value
}

// Put takes up to the given steps, and returns how many. It stops after one
// that leaves no node exercised, with Edge just outside the nodes computed.
func (r *Run) Put(steps int) (taken int, exercised bool) {
	v, ratios, width := r.Values, r.Ratios, len(r.Weights)-1
	slope, level, edge, hi := r.Slope, r.Level, r.Edge, r.Far
	for exercised = true; exercised && taken < steps; taken++ {
		lo := edge - width
		v[lo], v[edge-1] = slope*ratios[lo]+level, slope*ratios[edge-1]+level
		hi, slope = hi-width, slope*r.Undo
		Expect(v[lo:], hi-lo+1, r.Weights)
		for edge = lo; edge <= hi; edge++ {
			gain := slope*ratios[edge] + level
			if gain*Tie <= v[edge] {
				break
			}
			v[edge] = gain
		}
		exercised = edge > lo
		edge--
	}
	r.Edge, r.Far = edge, hi
	return taken, exercised
}

// Call is Put, mirrored.
func (r *Run) Call(steps int) (taken int, exercised bool) {
	v, ratios, width := r.Values, r.Ratios, len(r.Weights)-1
	slope, level, edge, lo := r.Slope, r.Level, r.Edge, r.Far
	for exercised = true; exercised && taken < steps; taken++ {
		hi := edge
		v[hi+1], v[hi+width] = slope*ratios[hi+1]+level, slope*ratios[hi+width]+level
		slope *= r.Undo
		Expect(v[lo:], hi-lo+1, r.Weights)
		for ; edge >= lo; edge-- {
			gain := slope*ratios[edge] + level
			if gain*Tie <= v[edge] {
				break
			}
			v[edge] = gain
		}
		exercised = edge < hi
		edge++
	}
	r.Edge = edge
	return taken, exercised
}

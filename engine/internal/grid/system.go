package grid

// A row ties a node's value v to its neighbours':
// rest·v + below·(v − v₋) + above·(v − v₊) = known.
type row struct{ below, above, rest, known float64 }

// A system is the rows of one step, and room to solve them.
type system struct {
	rows             []row
	constant, factor []float64 // after elimination, v = constant + factor·(the next v)
	upwards          []float64
}

func newSystem(size int) system {
	return system{make([]row, size), make([]float64, size), make([]float64, size), make([]float64, size)}
}

// eliminate works from one end of the nodes to the other, by the stride 1 or −1.
func (s *system) eliminate(from, to, stride int) {
	constant, slack := 0.0, 0.0 // slack is 1 − factor, kept apart since close nodes would round it away
	for i := from; i != to+stride; i += stride {
		r := &s.rows[i]
		behind, ahead := r.below, r.above
		if stride < 0 {
			behind, ahead = ahead, behind
		}
		rest := r.rest + behind*slack
		pivot := 1 / (rest + ahead)
		constant, slack = (r.known+behind*constant)*pivot, rest*pivot
		s.constant[i], s.factor[i] = constant, ahead*pivot
	}
}

// solve sets the values of the nodes lo to hi.
func (s *system) solve(values []float64, lo, hi int) {
	s.eliminate(lo, hi, 1)
	for i, next := hi, 0.0; i >= lo; i-- {
		next = s.constant[i] + s.factor[i]*next
		values[i] = next
	}
}

// solveAbove is solve, with each value kept at or above a floor. Substituting
// from one end is right for the nodes beyond the run that meets the floor
// (Brennan and Schwartz), and too low for those before it. So the larger of the
// results from both ends is right everywhere.
func (s *system) solveAbove(values, floor []float64, lo, hi int) {
	s.eliminate(hi, lo, -1)
	for i, next := lo, 0.0; i <= hi; i++ {
		if next = s.constant[i] + s.factor[i]*next; next < floor[i] {
			next = floor[i]
		}
		s.upwards[i] = next
	}
	s.eliminate(lo, hi, 1)
	for i, next := hi, 0.0; i >= lo; i-- {
		if next = s.constant[i] + s.factor[i]*next; next < s.upwards[i] {
			next = s.upwards[i]
		}
		values[i] = next
	}
}

package grid

import (
	"math"
	"sort"
)

// The sizes of the coarsest grid.
const (
	baseNodes   = 200
	baseSteps   = 32
	baseSamples = 8 // of a jump, on each side of its mean
)

const (
	deviations = 6  // how far the nodes reach
	maxReach   = 16 // in log price; a martingale gets this far once in ten million
	// crowding is the share of a deviation, around the spot, within which nodes are closest.
	crowding = 1.0 / 32
	// narrowest keeps rounding in the values from showing as gamma.
	narrowest = 1e-4
	// swamped is the drift, in deviations, from which the nodes move with it.
	swamped = 2
)

// A mesh is where a grid's nodes and steps lie. Problems that differ by a tiny change share one.
type mesh struct {
	nodes   []float64 // today's prices, rising
	wall    int       // the node on the wall, if there is one
	follow  float64   // the yearly rate at which the nodes rise
	lowered []float64 // the factor by which dividends have lowered them before each date, and before expiry
	steps   []int     // before each date, and before expiry
	samples []sample
}

// A sample is one size of jump, and where it takes each node.
type sample struct {
	factor, chance float64
	below          []int32
	share          []float64 // of the way from there to the node above
}

func newMesh(p Problem, level int) *mesh {
	m := &mesh{lowered: []float64{1}}
	// An exercise boundary or a wall stays put, and so must the nodes that resolve it.
	if p.Wall == nil && !p.American && math.Abs(p.drift())*math.Sqrt(p.Expiry) > swamped*p.Regimes[0].Vol {
		m.follow = p.drift()
	}
	left := p.Spot
	for _, date := range p.Dates {
		if p.Proportional {
			left *= math.Exp(-date.Dividend)
		} else if !p.Escrowed {
			left -= p.worth(date)
		}
		m.lowered = append(m.lowered, left/p.Spot)
	}
	m.placeNodes(p, baseNodes<<level)
	m.countSteps(p, baseSteps<<level)
	if p.Jumps.Rate > 0 {
		m.sampleJumps(p.Jumps, baseSamples<<level)
	}
	return m
}

// reach returns the log prices, relative to the spot, that the nodes must span.
func (m *mesh) reach(p Problem) (lo, hi float64) {
	vol := max(p.Regimes[0].Vol, p.Regimes[len(p.Regimes)-1].Vol)
	jump := math.Abs(p.Jumps.Mean) + p.Jumps.Vol
	variance := (vol*vol + p.Jumps.Rate*jump*jump) * p.Expiry
	spread := min(deviations*math.Sqrt(variance)+variance/2+3*jump, maxReach)
	carried := (p.drift() - m.follow) * p.Expiry
	lo, hi = min(carried, 0)-spread, max(carried, 0)+spread
	// A drop takes low prices further down than it lowers the nodes, and high ones less far.
	left := m.lowered[len(m.lowered)-1]
	const nearZero = 1e-4
	lowest := max((math.Exp(lo)-(1-left))/left, min(math.Exp(lo), nearZero))
	return math.Log(lowest), hi - math.Log(left)
}

// placeNodes spaces nodes evenly in asinh(log price / width), with one on any wall.
func (m *mesh) placeNodes(p Problem, count int) {
	soonest := p.Expiry
	if len(p.Dates) > 0 {
		soonest = p.Dates[0].Time
	}
	vol := p.Regimes[0].Vol
	width := max(crowding*min(vol*math.Sqrt(soonest), 1), min(narrowest, vol*math.Sqrt(p.Expiry)))
	spot := p.moving()
	lo, hi := m.reach(p)
	lo, hi = math.Asinh(lo/width), math.Asinh(hi/width)
	stride, anchor := (hi-lo)/float64(count), 0.0
	if p.Wall != nil {
		// A wall out of reach is never met, so it may as well be at the edge.
		anchor = min(max(math.Asinh(math.Log(p.Wall.Level/spot)/width), lo), hi)
	}
	first, last := int((lo-anchor)/stride), int((hi-anchor)/stride)
	switch {
	case p.Wall == nil || p.Wall.Effect == KnocksIn:
	case p.Wall.Below:
		first = 0
	default:
		last = 0
	}
	for k := first; k <= last; k++ {
		m.nodes = append(m.nodes, spot*math.Exp(width*math.Sinh(anchor+float64(k)*stride)))
	}
	m.wall = -first
}

// countSteps gives today's stretch all the steps, and each later one a share by its length.
func (m *mesh) countSteps(p Problem, steps int) {
	// Growth compounds over a step, and jumps and switches are taken explicitly.
	busy := math.Abs(p.drift()-m.follow)/2 + (p.Jumps.Rate+max(p.Regimes[0].Leave, p.Regimes[len(p.Regimes)-1].Leave))/8
	from := 0.0
	for i := range m.lowered {
		to := p.Expiry
		if i < len(p.Dates) {
			to = p.Dates[i].Time
		}
		share := max(math.Sqrt((to-from)/p.Expiry), 0.25)
		if i == 0 {
			share = 1
		}
		m.steps = append(m.steps, int(float64(steps)*(share+busy*(to-from))))
		from = to
	}
}

func (m *mesh) sampleJumps(jumps Jumps, count int) {
	total := 0.0
	for k := -count; k <= count; k++ {
		z := 5.5 * float64(k) / float64(count)
		s := sample{factor: math.Exp(jumps.Mean + z*jumps.Vol), chance: math.Exp(-z * z / 2)}
		for _, node := range m.nodes {
			below := m.cell(node * s.factor)
			s.below = append(s.below, int32(below))
			s.share = append(s.share, (node*s.factor-m.nodes[below])/(m.nodes[below+1]-m.nodes[below]))
		}
		m.samples, total = append(m.samples, s), total+s.chance
	}
	for i := range m.samples {
		m.samples[i].chance /= total
	}
}

// cell returns the node below a price, or the nearest that has one above it.
func (m *mesh) cell(price float64) int {
	return min(max(sort.SearchFloat64s(m.nodes, price)-1, 0), len(m.nodes)-2)
}

// work counts the node values in one solution. A sample of a jump costs about a tenth of one.
func (m *mesh) work(p Problem) float64 {
	steps := 0
	for _, count := range m.steps {
		steps += count
	}
	return float64(steps) * float64(len(m.nodes)) * (float64(len(p.Regimes)) + float64(len(m.samples))/10)
}

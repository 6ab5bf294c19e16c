package chart

import (
	"math"
	"slices"
	"strconv"
)

// A Fan is a tree whose branches need not meet again. Each step's nodes are evenly spaced, and not by their prices.
type Fan struct {
	Title string
	Nodes []Node  // by step, and then from the top down
	Next  [][]int // for each, those that it leads to
}

// FanColumn is the least width of each of a fan's steps, in pixels.
const FanColumn = 70

// SVG draws the fan at a width in pixels.
func (f Fan) SVG(width int) string {
	const row, margin = 44, 34
	c := &canvas{width: float64(width)}
	nodes, counts := slices.Clone(f.Nodes), map[int]float64{}
	for i, n := range nodes {
		nodes[i].Time, nodes[i].Spot = float64(n.Step), counts[n.Step]+0.5
		counts[n.Step]++
	}
	last := nodes[len(nodes)-1].Step
	for i, n := range nodes {
		nodes[i].Spot /= counts[n.Step]
	}
	c.heading(f.Title)
	if slices.ContainsFunc(nodes, func(n Node) bool { return n.Exercised && !n.Pending }) {
		c.legend([]string{"Exercise early"}, func(_ int, x, y float64) { Node{Exercised: true}.sample(c, x, y) })
	}
	c.x = Axis{hi: float64(max(last, 1)), from: margin, to: c.width - margin}
	c.y = Axis{hi: 1, from: c.top + 10, to: c.top + 10 + row*max(counts[last], 4)}
	c.height = c.y.to + 4
	var all, lit path
	for i, n := range nodes {
		x, y, p := c.x.pixel(n.Time), c.y.pixel(n.Spot), &all
		if n.Chosen {
			p = &lit
		}
		for _, next := range f.Next[i] {
			p.line(x+boxReach, y, c.x.pixel(nodes[next].Time)-boxReach, c.y.pixel(nodes[next].Spot))
		}
		c.reading(x, math.Round(y), n.Reading, strconv.Itoa(n.Step)+":"+strconv.Itoa(n.Level))
	}
	c.stroke(&all, "muted", muted, "1", "")
	c.stroke(&lit, "ink", ink, "2", "")
	boxes(c, nodes)
	return c.svg(f.Title)
}

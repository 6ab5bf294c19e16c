package formula

import "math"

// An operation is an operator or a function.
type operation struct {
	// apply takes two arguments at a time, from the left. With only one, the second is 0.
	apply        func(x, y float64) float64
	fewest, most int // arguments, of a function
	compares     bool
	growth       growth
}

// A growth is what an operation does to the powers of its arguments.
type growth int

const (
	keeps growth = iota
	multiplies
	explodes
)

// less is x − y, or 0 if they differ by rounding: a node that a book puts on a level is on it.
func less(x, y float64) float64 {
	if math.Abs(x-y) <= 1e-12*math.Abs(x) {
		return 0
	}
	return x - y
}

func comparison(holds func(gap float64) bool) *operation {
	return &operation{compares: true, apply: func(x, y float64) float64 {
		if holds(less(x, y)) {
			return 1
		}
		return 0
	}}
}

func function(f func(float64) float64, g growth) *operation {
	return &operation{apply: func(x, _ float64) float64 { return f(x) }, fewest: 1, most: 1, growth: g}
}

var (
	negate = function(func(x float64) float64 { return -x }, keeps)
	raise  = &operation{apply: math.Pow, growth: explodes}
	choice = &operation{fewest: 3, most: 3}
)

// operators are the infix ones besides ^, from the loosest to the tightest.
var operators = []map[string]*operation{
	{
		"<":  comparison(func(gap float64) bool { return gap < 0 }),
		"<=": comparison(func(gap float64) bool { return gap <= 0 }),
		">":  comparison(func(gap float64) bool { return gap > 0 }),
		">=": comparison(func(gap float64) bool { return gap >= 0 }),
		"=":  comparison(func(gap float64) bool { return gap == 0 }),
		"!=": comparison(func(gap float64) bool { return gap != 0 }),
	},
	{"+": {apply: func(x, y float64) float64 { return x + y }}, "-": {apply: less}},
	{
		"*": {apply: func(x, y float64) float64 { return x * y }, growth: multiplies},
		"/": {apply: func(x, y float64) float64 { return x / y }, growth: multiplies},
	},
}

// spellings are other ways to write an operator.
var spellings = map[string]string{
	"[": "(", "]": ")",
	"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "**": "^", "≤": "<=", "≥": ">=", "==": "=", "≠": "!=", "<>": "!=",
}

var functions = map[string]*operation{
	"max": {apply: math.Max, fewest: 2, most: MaxLength}, "min": {apply: math.Min, fewest: 2, most: MaxLength},
	"abs": function(math.Abs, keeps), "exp": function(math.Exp, explodes),
	"ln": function(math.Log, keeps), "sqrt": function(math.Sqrt, keeps), "if": choice,
}

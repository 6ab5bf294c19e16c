package state

import (
	"cmp"
	"slices"

	"trellis/app/internal/format"
	"trellis/app/scenario"
	"trellis/engine"
)

// The page has three menus that are not keys. Each fills ordinary keys, and shows what those now amount to.
const (
	styleMenu = "course-style"
	treeMenu  = "tree"
	movesMenu = "moves"
)

// Menus are those three, in the page's order.
var Menus = []scenario.Key{
	{Name: styleMenu, Label: "Course style", Choices: styleChoices()},
	{Name: treeMenu, Label: "Tree", Choices: []scenario.Choice{
		{Value: "trinomial", Label: "Trinomial"}, {Value: "binomial", Label: "Binomial"},
	}},
	{Name: movesMenu, Label: "Moves", Choices: []scenario.Choice{
		{Value: "vol", Label: "By volatility"}, {Value: "factors", Label: "As factors"},
		{Value: "prices", Label: "As prices"},
	}},
}

// A style is how one tradition states a tree. docs/textbooks.md says why they differ.
type style struct {
	scenario.Choice
	method      engine.Method // where the moves come from a volatility
	compounding engine.Compounding
	moves       string
}

var styles = []style{
	{scenario.Choice{Value: "paper", Label: "This paper"}, engine.Trinomial, engine.Continuous, "vol"},
	{scenario.Choice{Value: "hull", Label: "Hull"}, engine.CRR, engine.Continuous, "vol"},
	{scenario.Choice{Value: "mcdonald", Label: "McDonald"}, engine.Forward, engine.Continuous, "vol"},
	{scenario.Choice{Value: "shreve", Label: "Shreve"}, engine.CRR, engine.PerStep, "factors"},
	{scenario.Choice{Value: "cfa", Label: "CFA"}, engine.CRR, engine.Annual, "factors"},
}

const ownStyle = "own"

func styleChoices() (choices []scenario.Choice) {
	for _, s := range styles {
		choices = append(choices, s.Choice)
	}
	return append(choices, scenario.Choice{Value: ownStyle, Label: "Your own settings"})
}

func (s style) fits(st *Page) bool {
	given := !st.Traits.HasVol && s.method != engine.Trinomial
	return s.compounding == cmp.Or(st.Market.Compounding, engine.Continuous) && (given || s.method == st.Settings.Method)
}

// course is the style last chosen, while that fits the keys, or else the first that does.
func (st *Page) course() (found style, fits bool) {
	for _, s := range styles {
		if s.fits(st) && (!fits || s.Value == st.style) {
			found, fits = s, true
		}
	}
	return found, fits
}

// InStyle reports whether a key's value is one that the menus already show.
func (st *Page) InStyle(name string) bool {
	_, fits := st.course()
	return fits && (name == "method" || name == "compounding")
}

// Chosen returns what one of the menus shows.
func (st *Page) Chosen(menu string) string {
	prices, _ := scenario.Lookup("up-price")
	switch course, _ := st.course(); {
	case menu == styleMenu:
		return cmp.Or(course.Value, ownStyle)
	case menu == treeMenu && st.Traits.Branches == 2:
		return "binomial"
	case menu == treeMenu:
		return "trinomial"
	case st.Traits.HasVol:
		return "vol"
	case st.Uses(prices):
		return "prices"
	}
	return "factors"
}

// choose applies an edit of one of the menus, and reports whether it was one.
func (st *Page) choose(e Edit) bool {
	if !slices.ContainsFunc(Menus, func(menu scenario.Key) bool { return menu.Name == e.Name }) {
		return false
	}
	st.Scenario, _ = scenario.Read(st.Typed) // enough to tell what the menus show
	st.Traits, st.chose = engine.Outline(st.Problem), true
	course, _ := st.course()
	trinomial, moves := st.Chosen(treeMenu) == "trinomial", st.Chosen(movesMenu)
	switch at := slices.IndexFunc(styles, func(s style) bool { return s.Value == e.Value }); {
	case e.Name == treeMenu:
		trinomial = e.Value == "trinomial"
	case e.Name == movesMenu:
		// Given moves are as good as always a binomial tree's.
		trinomial, moves = trinomial && (e.Value == "vol") == (moves == "vol"), e.Value
	case at < 0:
		return true
	default:
		course, trinomial, moves = styles[at], styles[at].method == engine.Trinomial, styles[at].moves
		st.adopt(course)
	}
	st.layOut(course, trinomial, moves)
	return true
}

func (st *Page) adopt(course style) {
	st.style = course.Value
	st.give("refine", "")
	if st.give("compounding", string(course.compounding)); course.compounding == engine.PerStep {
		st.give("expiry", "")
	} else if st.Typed["expiry"] == "" && st.Contract.Expiry > 0 { // which was a year a step
		st.give("expiry", format.Exact(st.Contract.Expiry))
	}
}

// layOut sets the keys for a kind of tree.
func (st *Page) layOut(course style, trinomial bool, moves string) {
	method, middle := engine.Custom, ""
	switch {
	case moves != "vol" && trinomial:
		middle = cmp.Or(st.Typed["prob-middle"], "1/3")
	case moves != "vol" && st.Settings.Method == engine.Additive:
		method = engine.Additive
	case moves != "vol":
	case trinomial:
		method = engine.Trinomial
	case course.method == "" || course.method == engine.Trinomial:
		method = engine.CRR
	default:
		method = course.method
	}
	st.give("method", string(method))
	st.give("prob-middle", middle)
	if moves != "vol" {
		st.giveMoves(moves == "prices")
	}
	// Given moves do not shrink with the step, so many steps of them are seldom meant.
	const many, few = 12, "2"
	if moves != "vol" && st.Traits.HasVol && engine.Resolve(st.Problem).Settings.Steps > many {
		st.give("steps", few)
	}
}

// giveMoves turns the moves into prices or factors, so that the tree stays the same.
func (st *Page) giveMoves(prices bool) {
	const digits = 12
	typed, _ := scenario.Read(st.Typed) // now with the moves that a volatility had hidden
	s, spot := engine.Resolve(typed.Problem).Settings, st.Market.Spot
	switch {
	case prices && s.UpPrice == 0 && s.Up == 0:
		s.Up, s.Down = 1.1, 0.9
		fallthrough
	case prices && s.UpPrice == 0:
		st.give("up-price", format.Digits(spot*s.Up, digits))
		st.give("down-price", format.Digits(spot*s.Down, digits))
	case !prices && s.UpPrice > 0 && spot > 0:
		st.give("up", format.Digits(s.UpPrice/spot, digits))
		st.give("down", format.Digits(s.DownPrice/spot, digits))
	}
	other := []string{"up-price", "down-price"}
	if prices {
		other = []string{"up", "down"}
	}
	for _, name := range other {
		st.give(name, "")
	}
}

// give types a value for the user, or takes it away.
func (st *Page) give(name, value string) {
	if st.Typed[name], st.Filled = value, append(st.Filled, name); value == "" {
		delete(st.Typed, name)
	}
}

// State is all that the next request needs to go on from this one.
func (st *Page) State() string {
	if st.style == "" {
		return st.Typed.Link()
	}
	return st.Typed.Link() + "&" + styleMenu + "=" + st.style
}

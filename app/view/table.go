package view

import (
	"context"
	"slices"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/app/internal/progress"
	"trellis/app/internal/study"
	"trellis/app/scenario"
	"trellis/engine"
)

func latticeView(ctx context.Context, st *state) (g.Node, error) {
	l, err := engine.Describe(st.Problem)
	if err != nil {
		return nil, err
	}
	table, err := latticeTable(progress.Part(ctx, 0, 2), st, l)
	if err != nil {
		return nil, err
	}
	panel, err := nodePanel(progress.Part(ctx, 1, 2), st, l)
	return el("div.with-panel", table, panel), err
}

func latticeTable(ctx context.Context, st *state, l engine.Lattice) (g.Node, error) {
	w := st.window(l)
	list, err := engine.Nodes(ctx, st.Problem, w.nodes())
	if message, refused := refusal(err); refused {
		// The controls stay, so that the user can move back.
		return el("div", attrs("id", "lattice"), windowControls(w), say("p.empty", message)), nil
	} else if err != nil {
		return nil, err
	}
	nodes := map[scenario.Place]engine.Node{}
	for _, node := range list {
		nodes[placeOf(node)] = node
	}
	// One cell takes the Tab key: the chosen one, or else one that is in view.
	tabStop := st.Display.Node
	if !w.shows(tabStop) {
		tabStop = placeOf(list[len(list)/2])
	}
	head := g.Group{el("th.level", attrs("scope", "col"), text("Level"))}
	paid := dividendsByStep(st, l)
	for step := w.Step; step <= w.last(); step++ {
		head = append(head, el("th", attrs("scope", "col"), text(stepName(l, step)),
			say("small", " "+format.Digits(float64(step)*l.Dt, 4+min(l.Steps/5000, 2))+" yr"),
			g.If(paid[step] > 0, say("small.dividend", " pays "+format.Digits(paid[step], 4)+" ▸"))))
	}
	var rows g.Group
	for level := w.Level + w.reach; level >= w.Level-w.reach; level-- {
		cells := g.Group{el("th.level", attrs("scope", "row"), text(format.Signed(itoa(level))))}
		for step := w.Step; step <= w.last(); step++ {
			place := scenario.Place{Step: step, Level: level}
			if node, exists := nodes[place]; exists {
				cells = append(cells, cell(st, l, node, place == tabStop))
			} else {
				cells = append(cells, el("td"))
			}
		}
		rows = append(rows, el("tr", cells))
	}
	return el("div", attrs("id", "lattice"),
		windowControls(w),
		el("div.frame", el("table.branches-"+itoa(l.Branches)+" states-"+itoa(len(l.States)),
			attrs("role", "grid", "aria-label", "The lattice: asset price and option value at each node", "aria-describedby", "lattice-key"),
			el("thead", el("tr", head)), el("tbody", rows))),
		tableKey(st, l, list, len(paid) > 0),
		el("div.toolbar", csvButton(st, map[bool]string{true: "Download the lattice as CSV", false: "Download these nodes as CSV"}[l.Steps <= wholeLattice])),
	), nil
}

func placeOf(node engine.Node) scenario.Place {
	return scenario.Place{Step: node.Step, Level: node.Level}
}

func stepName(l engine.Lattice, step int) string {
	switch step {
	case 0:
		return "Today"
	case l.Steps:
		return "Expiry"
	}
	return "Step " + itoa(step)
}

func cell(st *state, l engine.Lattice, node engine.Node, tabStop bool) g.Node {
	place, chosen := placeOf(node), st.Display.Node
	class, selected, tabIndex := "td.node", "false", "-1"
	if place == chosen {
		class, selected = class+" chosen", "true"
	} else if place.Step == chosen.Step+1 && abs(place.Level-chosen.Level) <= 1 {
		class += " child"
	}
	if node.Step == l.Steps {
		class += " final"
	}
	spot, value := cellMoney(node.Spot, st, 2), cellMoney(node.Value, st, 4)
	if st.pending(l, node.Step) {
		value, node.Exercised = "?", false
	}
	values := say("b", value)
	if node.Values != nil && node.Step > 0 && node.Step < l.Steps && value != "?" {
		values = stateValues(st, l, node)
	}
	if node.Exercised {
		class += " exercised"
	}
	if node.Knocked {
		class += map[bool]string{true: " knocked in", false: " knocked out"}[knocksIn(st.Contract)]
	}
	if tabStop {
		tabIndex = "0"
	}
	return el(class, attrs("tabindex", tabIndex, "aria-selected", selected), edit("go", place.String()),
		el("div", say("small", spot+" "), values), g.If(node.Exercised, say("span.unseen", " exercise early")),
		g.If(node.Knocked, say("span.unseen", " past the barrier")))
}

// stateMarks tell a model's states apart in a cell.
var stateMarks = map[string]string{"after up": "↗", "after flat": "→", "after down": "↘", "today's regime": "1", "other regime": "2"}

// stateOrder puts a model's states in the order to show them.
func stateOrder(l engine.Lattice) []int {
	if len(l.States) == 3 {
		return []int{1, 0, 2}
	}
	return []int{0, 1}[:len(l.States)]
}

// stateValues is a cell's line for each state.
func stateValues(st *state, l engine.Lattice, node engine.Node) g.Node {
	return g.Map(stateOrder(l), func(i int) g.Node {
		v, name := node.Values[i], l.States[i].Name
		if !v.Reachable {
			return el("b.state", attrs("aria-hidden", "true"), say("i", stateMarks[name]), text("–"))
		}
		mark := stateMarks[name]
		if v.Exercised {
			mark = "★"
		}
		return el("b.state", el("i", attrs("role", "img", "aria-label", name+map[bool]string{true: ", exercised"}[v.Exercised]), text(mark)),
			text(cellMoney(v.Value, st, 3)))
	})
}

// cellMoney writes an amount in at most eight characters.
func cellMoney(x float64, st *state, decimals int) string {
	if full := format.Money(x, st.Market.Spot, decimals); len(full) <= 8 && (x >= st.Market.Spot/100 || decimals > 2) {
		return full
	}
	for digits := 7; ; digits-- {
		if short := format.Digits(x, digits); len(short) <= 8 || digits == 1 {
			return short
		}
	}
}

func windowControls(w window) g.Node {
	if w.columns > w.Steps && w.reach == w.Steps {
		return nil
	}
	room, page := max(w.last()-w.reach, 0), w.columns-1
	pan := func(arrow, label string, steps, levels int, stuck bool) g.Node {
		return button(arrow, edit("pan", scenario.Place{Step: steps, Level: levels}.String()),
			attrs("aria-label", label, "title", label), g.If(stuck, attrs("aria-disabled", "true")))
	}
	return el("div.toolbar", attrs("role", "group", "aria-label", "Move the window"),
		button("Today", edit("go", "0:0")),
		el("input", attrs("type", "range", "name", "first-step", "aria-label", "First step shown",
			"min", "0", "max", itoa(w.Steps+1-w.columns), "value", itoa(w.Step))),
		button("Expiry", edit("go", scenario.Place{Step: w.Steps, Level: w.Level}.String())),
		el("span.arrows",
			pan("←", "Earlier steps", -page, 0, w.Step == 0),
			pan("→", "Later steps", page, 0, w.last() == w.Steps),
			pan("↑", "Higher prices", 0, w.reach, w.Level == room),
			pan("↓", "Lower prices", 0, -w.reach, w.Level == -room),
		),
	)
}

// dividendsByStep adds up the cash dividends paid between each step and the next.
func dividendsByStep(st *state, l engine.Lattice) map[int]float64 {
	paid := map[int]float64{}
	for _, d := range study.Paid(st.Problem) {
		paid[min(int(d.Time/l.Dt+1e-9), l.Steps-1)] += d.Amount
	}
	return paid
}

func tableKey(st *state, l engine.Lattice, nodes []engine.Node, pays bool) g.Node {
	var marks []string
	for _, i := range stateOrder(l) {
		marks = append(marks, stateMarks[l.States[i].Name]+" "+l.States[i].Name)
	}
	return el("p.key", attrs("id", "lattice-key"),
		text("Each node: asset price above, "), say("b", "option value"), text(" below, in $. "),
		g.If(l.States != nil, text("It has a value for each state: "+format.List(marks, "and")+". ")),
		text(tableMeaning(st, l)),
		g.If(l.ProbJump > 0, text("Jumps are not drawn. ")),
		g.If(slices.ContainsFunc(nodes, func(n engine.Node) bool { return n.Exercised }), say("span.exercised", "Exercise early. ")),
		g.If(st.Settings.Method == engine.Reference || st.Settings.Method == engine.BlackScholes,
			text("This is the trinomial lattice, for comparison with the reference price. ")),
		g.If(pays, text("“Pays” marks a dividend on the way to the next step, after which prices are lower. ")),
		g.If(l.Refined, text("The price above is extrapolated from lattices like this one, so it differs a little from the root. ")),
		say("span.screen", "Choose a node to see its arithmetic. Drag, or use the arrow keys, to move."),
	)
}

package views

import (
	"context"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/app/internal/quote"
	"trellis/app/internal/state"
	"trellis/app/internal/ui"
	"trellis/app/scenario"
	"trellis/engine"
)

// A latticeTable shows the nodes in a window.
type latticeTable struct {
	window
	st *state.Page
	// unworked is how many steps, from today on, a step-through has yet to reach.
	unworked int
}

func (t latticeTable) draw(ctx context.Context) (g.Node, error) {
	nodes, err := engine.Nodes(ctx, t.st.Problem, t.nodes())
	if err != nil {
		// The controls stay, so that the user can move back.
		refusal, err := ui.OrRefusal(nil, err)
		return ui.El("div", ui.Attrs("id", "lattice"), t.controls(), refusal), err
	}
	download := "Download the lattice as CSV"
	if t.Steps > wholeLattice {
		download = "Download these nodes as CSV"
	}
	return ui.El("div", ui.Attrs("id", "lattice"),
		t.controls(),
		ui.El("div.frame", ui.El("table.branches-"+strconv.Itoa(t.Branches)+" states-"+strconv.Itoa(len(t.States)),
			ui.Attrs("role", "grid", "aria-label", "The lattice: asset price and option value at each node"),
			ui.Attrs("aria-describedby", "lattice-key"),
			ui.El("thead", t.head()), ui.El("tbody", t.rows(nodes)))),
		t.key(nodes),
		ui.El("div.toolbar", csvButton(t.st, download)),
	), nil
}

func (t latticeTable) head() g.Node {
	const stepsPerDigit = 5000 // so that neighbouring times differ
	head := g.Group{ui.El("th.level", ui.Attrs("scope", "col"), ui.Text("Level"))}
	for step := t.Step; step <= t.last(); step++ {
		time, paid := format.Digits(float64(step)*t.Dt, 4+min(t.Steps/stepsPerDigit, 2)), t.Dividends[step]
		kept, lowered := t.Kept[step]
		head = append(head, ui.El("th", ui.Attrs("scope", "col"), ui.Text(stepName(t.Lattice, step)),
			ui.Say("small", " "+time+" yr"), g.If(paid > 0, ui.Say("small.dividend", " pays "+format.Digits(paid, 4)+" ▸")),
			g.If(lowered, ui.Say("small.dividend", " less "+format.Percent(1-kept, 3)))))
	}
	return ui.El("tr", head)
}

func (t latticeTable) rows(list []engine.Node) (rows g.Group) {
	nodes := map[scenario.Place]engine.Node{}
	for _, node := range list {
		nodes[placeOf(node)] = node
	}
	// One cell takes the Tab key: the chosen one, or else one that is in view.
	tabStop := t.st.Display.Node
	if !t.shows(tabStop) {
		tabStop = placeOf(list[len(list)/2])
	}
	for level := t.Level + t.reach; level >= t.Level-t.reach; level-- {
		cells := g.Group{ui.El("th.level", ui.Attrs("scope", "row"), ui.Text(levelName(level)))}
		for step := t.Step; step <= t.last(); step++ {
			place := scenario.Place{Step: step, Level: level}
			if node, exists := nodes[place]; exists {
				cells = append(cells, t.cell(node, place == tabStop))
			} else {
				cells = append(cells, ui.El("td"))
			}
		}
		rows = append(rows, ui.El("tr", cells))
	}
	return rows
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
	return "Step " + strconv.Itoa(step)
}

func levelName(level int) string { return format.Signed(strconv.Itoa(level)) }

func (t latticeTable) cell(node engine.Node, tabStop bool) g.Node {
	var values g.Node
	switch {
	case node.Step < t.unworked:
		values, node.Exercised = ui.Say("b", "?"), false
	case node.Values != nil && node.Step > 0 && node.Step < t.Steps:
		values = t.stateValues(node)
	default:
		values = ui.Say("b", cellMoney(t.st, node.Value, 4))
	}
	tabIndex, place := "-1", placeOf(node)
	if tabStop {
		tabIndex = "0"
	}
	return ui.El("td.node"+t.classes(node),
		ui.Attrs("tabindex", tabIndex, "aria-selected", strconv.FormatBool(place == t.st.Display.Node)),
		ui.Edit("go", place.String()),
		ui.El("div", ui.Say("small", cellMoney(t.st, node.Spot, 2)+" "), values),
		g.If(node.Exercised, ui.Say("span.unseen", " exercise early")),
		g.If(node.Knocked, ui.Say("span.unseen", " past the barrier")))
}

func (t latticeTable) classes(node engine.Node) (classes string) {
	if chosen := t.st.Display.Node; placeOf(node) == chosen {
		classes += " chosen"
	} else if node.Step == chosen.Step+1 && abs(node.Level-chosen.Level) <= 1 {
		classes += " child"
	}
	if node.Step == t.Steps {
		classes += " final"
	}
	if node.Exercised {
		classes += " exercised"
	}
	if node.Knocked && t.st.Traits.KnocksIn {
		classes += " knocked in"
	} else if node.Knocked {
		classes += " knocked out"
	}
	return classes
}

// stateValues is a cell's line for each state.
func (t latticeTable) stateValues(node engine.Node) g.Node {
	return g.Map(quote.StateOrder(t.Lattice), func(i int) g.Node {
		v, name, mark := node.Values[i], t.States[i].Name, t.States[i].Mark
		if !v.Reachable {
			return ui.El("b.state", ui.Attrs("aria-hidden", "true"), ui.Say("i", mark), ui.Text("–"))
		} else if v.Exercised {
			name, mark = name+", exercised", "★"
		}
		return ui.El("b.state",
			ui.El("i", ui.Attrs("role", "img", "aria-label", name), ui.Text(mark)), ui.Text(cellMoney(t.st, v.Value, 3)))
	})
}

// cellMoney writes an amount in at most eight characters.
func cellMoney(st *state.Page, x float64, decimals int) string {
	const room = 8
	if full := format.Money(x, st.Market.Spot, decimals); len(full) <= room && (x >= st.Market.Spot/100 || decimals > 2) {
		return full
	}
	for digits := room - 1; ; digits-- {
		if short := format.Digits(x, digits); len(short) <= room || digits == 1 {
			return short
		}
	}
}

func (t latticeTable) key(nodes []engine.Node) g.Node {
	var marks []string
	for _, i := range quote.StateOrder(t.Lattice) {
		marks = append(marks, t.States[i].Mark+" "+t.States[i].Name)
	}
	say := func(applies bool, sentence string) g.Node { return g.If(applies, ui.Text(sentence+" ")) }
	traits, exercised := t.st.Traits, slices.ContainsFunc(nodes, func(n engine.Node) bool { return n.Exercised })
	return ui.El("p.key", ui.Attrs("id", "lattice-key"),
		ui.Text("Each node: asset price above, "), ui.Say("b", "option value"), ui.Text(" below, in $. "),
		say(marks != nil, "It has a value for each state: "+format.List(marks, "and")+"."),
		say(t.Split, "The branches split, so a place may have several nodes. "+
			"The table shows that of the highest path; its panel and the drawing have the rest."),
		say(t.Additive, "Every step adds the same amounts, so the factors and probabilities above are the first step's."),
		say(traits.Values != "", traits.Values),
		say(t.Kept != nil, "“Less” marks the step whose prices a proportional dividend has lowered."),
		say(traits.Remembers != "" && !t.Split, "A node has a value for each "+traits.Remembers+
			" so far. The table shows that of the most direct path; the node's panel lists the rest."),
		say(traits.HasBarrier && !traits.KnocksIn, "✕ marks nodes at or past the barrier, where the option is dead."),
		say(traits.KnocksIn,
			"Values are for an option not yet knocked in. ◆ marks nodes at or past the barrier, where it becomes a vanilla."),
		say(traits.HasBarrier && t.Refined, "Refining has moved the root, to put a level on the barrier."),
		say(t.ProbJump > 0, "Jumps are not drawn."),
		g.If(exercised, ui.Say("span.exercised", "Exercise early. ")),
		say(traits.Reference, "This is the trinomial lattice, for comparison with the reference price."),
		say(t.Dividends != nil, "“Pays” marks a dividend on the way to the next step, after which prices are lower."),
		say(t.st.Settings.Refine && !t.Refined && !traits.Reference,
			"This is the plain lattice. The price above is refined towards the limit of many steps, "+
				"so it differs from the root."),
		say(t.Refined, "The price above is extrapolated from lattices like this one, so it differs a little from the root."),
		ui.Say("span.screen", "Choose a node to see its arithmetic. Drag, or use the arrow keys, to move."),
	)
}

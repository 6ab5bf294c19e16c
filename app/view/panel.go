package view

import (
	"context"
	"math"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/engine"
)

// nodePanel shows the chosen node's arithmetic with the numbers filled in.
func nodePanel(ctx context.Context, st *state, l engine.Lattice) (g.Node, error) {
	at := st.Display.Node
	working, err := remember(st, "node", at.String(), func() (engine.Working, error) {
		return engine.Explain(ctx, st.Problem, at.Step, at.Level)
	})
	frame := func(children ...g.Node) g.Node {
		return el("aside", attrs("id", "node", "aria-label", "The chosen node"),
			say("h2", stepName(l, at.Step)+", level "+format.Signed(itoa(at.Level))), g.Group(children))
	}
	if message, refused := refusal(err); refused {
		return frame(say("p", message)), nil
	} else if err != nil {
		return nil, err
	}
	return frame(el("div.parts",
		el("div",
			el("dl.facts",
				fact("Asset price", st.money(working.Node.Spot)+"\u00a0$"),
				fact("Time", format.Digits(float64(at.Step)*l.Dt, 6)+" years"),
				fact("Chance of reaching it", chance(working.Chance))),
			g.If(working.Note != "", say("p.note", working.Note))),
		statesWorking(st, float64(at.Step)*l.Dt, working),
		replication(st, l, working),
	)), nil
}

func (st *state) money(x float64) string { return format.Money(x, st.Market.Spot, 4) }

func fact(label, value string) g.Node { return el("div", say("dt", label), say("dd", value)) }

func chance(p float64) string {
	if p == 0 {
		return "next to none"
	}
	return format.Percent(p, 4)
}

// statesWorking shows each of a node's states, under its name if it has one.
func statesWorking(st *state, time float64, working engine.Working) g.Node {
	first, node := working.States[0], working.Node
	if name := pathName(st.Contract); name != "" && first.Path > 0 {
		return g.Group{
			el("div", say("h3.state", capital(name)+" so far: "+st.money(first.Path)), stateWorking(st, time, node, first)),
			otherPaths(st, name, working),
		}
	} else if first.Name == "" || first.Terms == nil && st.Contract.Payoff != engine.Barrier {
		return stateWorking(st, time, node, first)
	}
	return g.Map(working.States, func(s engine.State) g.Node {
		return el("div", say("h3.state", capital(s.Name)), stateWorking(st, time, node, s))
	})
}

// otherPaths lists a node's value after the paths that the table does not show.
func otherPaths(st *state, name string, working engine.Working) g.Node {
	if len(working.States) == 1 {
		return nil
	}
	return el("div", say("h3.state", "By other paths"),
		el("table.sum",
			el("thead", el("tr", columnHead(capital(name)+" ($)"), columnHead("Value ($)"))),
			el("tbody", g.Map(working.States[1:], func(s engine.State) g.Node {
				return el("tr", el("th", attrs("scope", "row"), text(st.money(s.Path))), say("td", map[bool]string{true: "★ "}[s.Exercised]+st.money(s.Value)))
			}))),
		g.If(working.Sampled, say("p.note", "There are too many to list, so these are only some.")))
}

func stateWorking(st *state, time float64, node engine.Node, s engine.State) g.Node {
	payoff := say("p.sum", payoffSum(st, time, node, s)+map[bool]string{true: ": ", false: " = "}[st.Contract.Payoff == engine.Digital]+st.money(s.Payoff))
	switch {
	case node.Knocked && !knocksIn(st.Contract) && s.CanExercise:
		return el("div", say("h3", "Exercise at the barrier"), payoff, verdict(st, s, "The holder takes that or the rebate, whichever is more."))
	case node.Knocked && !knocksIn(st.Contract):
		return el("div", verdict(st, s, "The barrier has been reached, so the option ends here and any rebate is paid."))
	case s.Terms == nil && knocksIn(st.Contract) && s.Name != "knocked in" && s.Name != "":
		return el("div", verdict(st, s, "It was never knocked in, so it pays its rebate."))
	case s.Terms == nil:
		return el("div", say("h3", "Payoff"), payoff, verdict(st, s, "At expiry the option is worth its payoff."))
	}
	var exercise g.Node
	reason := "It cannot be exercised here, so it is held."
	if s.CanExercise {
		exercise = g.Group{say("h3", "Exercise now"), payoff}
		reason = "Holding wins."
		if s.Exercised {
			reason = "Exercising early wins, by " + format.Digits(s.Payoff-s.Hold, 4) + "\u00a0$."
		} else if s.Hold <= s.Payoff {
			reason = "Holding and exercising are worth the same."
		}
	}
	return g.Group{el("div", say("h3", "Hold"+map[bool]string{true: ": the discounted expectation"}[s.Terms[0].Spot > 0]), expectation(st, s)), el("div", exercise, verdict(st, s, reason))}
}

func expectation(st *state, s engine.State) g.Node {
	line := func(class, name, product string, result float64) g.Node {
		return el("tr."+class, el("th", attrs("scope", "row"), text(name)), say("td", product), say("td", st.money(result)))
	}
	var rows g.Group
	mean := 0.0
	for _, term := range s.Terms {
		mean += term.Weight * term.Value
		rows = append(rows, line("", term.Name, format.Fixed(term.Weight, 6)+" × "+st.money(term.Value)+" =", term.Weight*term.Value))
	}
	if s.Terms[0].Spot == 0 { // not branches, but values that are discounted already
		rows = append(rows, line("total", "in all", "", s.Hold))
	} else {
		rows = append(rows, line("total", "expected", "", mean), line("", "discounted", "× "+format.Fixed(s.Discount, 6)+" =", s.Hold))
	}
	return el("table.sum", el("tbody", rows))
}

func verdict(st *state, s engine.State, reason string) g.Node {
	class := "p.verdict"
	if s.Exercised {
		class += " exercised"
	}
	return el(class, text(reason+" "), say("b", "Value "+st.money(s.Value)+"\u00a0$"))
}

// replication shows the shares and the bond that pay what the option does on both of two branches.
func replication(st *state, l engine.Lattice, working engine.Working) g.Node {
	terms := working.States[0].Terms
	if l.Branches != 2 || len(terms) != 2 || terms[0].Spot == 0 || dividendsByStep(st, l)[working.Node.Step] > 0 {
		return nil
	}
	up, down := terms[0], terms[1]
	slope := (up.Value - down.Value) / (up.Spot - down.Spot)
	// The yield buys more shares over the step.
	shares, bond := slope*math.Exp(-st.Market.Yield*l.Dt), l.Discount*(down.Value-slope*down.Spot)
	return el("div", say("h3", "Replicate holding it"), el("dl.facts",
		fact(map[bool]string{true: "Shares, bought", false: "Shares, sold short"}[shares >= 0], format.Fixed(shares, 6)),
		fact(map[bool]string{true: "Bond, lent", false: "Bond, borrowed"}[bond >= 0], st.money(bond)+"\u00a0$"),
		fact("Cost of both", st.money(shares*working.Node.Spot+bond)+"\u00a0$")))
}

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
		statesWorking(st, working),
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
func statesWorking(st *state, working engine.Working) g.Node {
	if first := working.States[0]; first.Name == "" || first.Terms == nil {
		return stateWorking(st, working.Node, first)
	}
	return g.Map(working.States, func(s engine.State) g.Node {
		return el("div", say("h3.state", capital(s.Name)), stateWorking(st, working.Node, s))
	})
}

func stateWorking(st *state, node engine.Node, s engine.State) g.Node {
	payoff := say("p.sum", payoffSum(st, node)+" = "+st.money(s.Payoff))
	if s.Terms == nil {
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
	return g.Group{el("div", say("h3", "Hold: the discounted expectation"), expectation(st, s)), el("div", exercise, verdict(st, s, reason))}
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

func payoffSum(st *state, node engine.Node) string {
	gets, gives := st.money(node.Spot), format.Exact(st.Contract.Strike)
	if st.Contract.Type == engine.Put {
		gets, gives = gives, gets
	}
	return "max(" + gets + " − " + gives + ", 0)"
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

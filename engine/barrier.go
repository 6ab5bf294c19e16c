package engine

import (
	"fmt"
	"math"

	"trellis/engine/internal/lattice"
	"trellis/engine/internal/numeric"
	"trellis/engine/internal/work"
)

// crossed reports whether the spot is on or beyond the contract's barrier.
func (p Problem) crossed() bool {
	b := p.Contract.barrier()
	return b != nil && (p.Market.Spot == b.Level || p.Market.Spot < b.Level == b.Down)
}

// knockedIn is the vanilla option that a knock-in becomes.
func (p Problem) knockedIn() Problem {
	c := &p.Contract
	c.Payoff, c.Barrier, c.Knock, c.Rebate = Vanilla, 0, "", 0
	return p
}

func (p Problem) crossedValue(meter work.Meter) (Result, error) {
	if !p.Contract.barrier().In {
		return settled(p.Contract.Rebate, "The spot has already reached the barrier, so the option is knocked out and worth its rebate."), nil
	}
	result, err := p.knockedIn().value(meter)
	result.Notices = append(result.Notices, "The spot has already reached the barrier, so the option is knocked in and priced as a vanilla.")
	return result, err
}

// settled is the result for cash that is paid now.
func settled(cash float64, notice string) Result {
	return Result{Price: cash, Method: Deterministic, ErrorEstimate: figure(0), Notices: []string{notice}}
}

// touch reports whether the problem is an American digital that is priced as
// cash paid at a barrier on the strike. Waiting could pay only at negative rates.
func (p Problem) touch() bool {
	c := p.Contract
	return c.Payoff == Digital && c.Exercise == American && (p.Settings.Refine || p.Settings.Method.isReference())
}

// touched reports whether such a digital is in the money already.
func (p Problem) touched() bool { return p.touch() && p.Contract.payoff(p.Market.Spot) > 0 }

// settledNow reports whether the spot has reached the level that the contract waits for.
func (p Problem) settledNow() bool { return p.crossed() || p.touched() }

// watched returns the barrier that the problem's lattice applies, or nil.
func (p Problem) watched() *lattice.Barrier {
	if c := p.Contract; p.touch() {
		return &lattice.Barrier{Level: c.Strike, Down: c.Type == Put, Rebate: c.Cash}
	}
	return p.Contract.barrier()
}

// readBesideBarrier prices on an aligned tree, whose root is not the spot, by
// interpolating among today's nodes on the live side. That holds however near
// the barrier the spot is.
func (p Problem) readBesideBarrier(meter work.Meter, t *lattice.Tree, claim *lattice.Claim) (price float64, err error) {
	edge, first := claim.Barrier.Edge(t, 0), -2
	if claim.Barrier.Down {
		first = max(first, edge)
	} else {
		first = min(first, edge-4)
	}
	err = lattice.Roll(meter, t, claim, lattice.Region{Low: -8, High: 8}, func(row lattice.Row) {
		points := make([]numeric.Point, 5)
		for i := range points {
			points[i] = point(row, first+i)
		}
		price = p.interpolate(points, row.Exercised(0)).price
	})
	return price, err
}

// appliedBarrier is the price at which a tree really knocks, or 0 if that varies from step to step.
func (p Problem) appliedBarrier(t *lattice.Tree) float64 {
	b := p.watched()
	if b == nil || !p.Settings.Method.isLevel() {
		return 0
	}
	return b.Applied(t)
}

func (p Problem) barrierNotices(t *lattice.Tree) []string {
	switch applied := p.appliedBarrier(t); {
	case p.Contract.Payoff != Barrier || p.Settings.Refine:
		return nil
	case math.Abs(applied/p.Contract.Barrier-1) < 1e-9:
		return nil
	case p.Settings.Method == Custom:
		return []string{"This lattice knocks at its first node at or past the barrier."}
	case applied == 0:
		return []string{"This lattice knocks at the first node past the barrier, whose price changes from step to step. Refine, on the trinomial lattice, puts nodes on the barrier."}
	default:
		return []string{fmt.Sprintf("This lattice really applies a barrier of %s, its first level at or past %s. Refine puts a level on the barrier.", apart(applied, p.Contract.Barrier), plain(p.Contract.Barrier))}
	}
}

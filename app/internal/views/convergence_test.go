package views

import "testing"

func TestConvergenceKeepsEveryStepAndFitsTheKnownOrders(t *testing.T) {
	for link, order := range map[string]float64{
		"methods=crr&variants=plain": 1, "methods=leisen-reimer&variants=plain": 2, "methods=trinomial&variants=refined": 2,
	} {
		table := build(t, "convergence", "max-steps=400&"+link)
		agree(t, link, table.Column("order")[:1], []float64{order}, 0.2)
	}
	table := build(t, "convergence", "strike=100&methods=crr&variants=plain")
	for i, miss := range table.Column("error") {
		if (miss > 0) != (i%2 == 0) || len(table.Rows) != 26 {
			t.Fatalf("odd and even steps do not alternate: %v", table.Column("error"))
		}
	}
	agree(t, "nodes", table.Column("nodes")[:3], []float64{3, 6, 10}, 0)
}

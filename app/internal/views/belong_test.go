package views

import (
	"errors"
	"math"
	"slices"
	"testing"

	"trellis/app/internal/quote"
	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// terms complete the choices that need more keys.
var terms = map[string]string{
	"barrier":  "&knock=up-out&barrier=130",
	"bermudan": "&exercise-times=0.25",
	"chooser":  "&choice-time=0.25",
	"compound": "&outer-type=call&outer-strike=5&outer-expiry=0.25",
	"formula":  "&pays=abs(S-K)",
	"markov":   "&vol-down=0.4",
	"merton":   "&jump-rate=1&jump-mean=0.15&jump-vol=0.2",
	"regime":   "&regime-vol=0.6&switch-rate=2&return-rate=1",
}

// everyKind lists a scenario for each payoff, model and kind of dividend that the engine prices.
func everyKind(t *testing.T) map[string]scenario.Scenario {
	payoff, _ := scenario.Lookup("payoff")
	model, _ := scenario.Lookup("model")
	all := map[string]scenario.Scenario{}
	for _, p := range payoff.Choices {
		for _, m := range model.Choices {
			for _, paid := range []string{"", "&dividends=0.2:12", "&dividends=0.2:12&dividend-model=escrowed"} {
				link := "payoff=" + p.Value + terms[p.Value] + "&model=" + m.Value + terms[m.Value] + paid
				values, _ := scenario.ReadLink("type=put&exercise=american&spot=100&strike=110&rate=0.05&vol=0.25&expiry=0.5&" +
					"steps=120&max-steps=12&greeks=false&" + link)
				s, err := scenario.Read(values)
				if err != nil {
					t.Fatal(err)
				}
				if _, err := engine.Describe(s.Problem); err == nil {
					all[link] = s
				}
			}
		}
	}
	return all
}

// A probe takes a figure from a view's table, and gives the same one by pricing the scenario itself.
type probe func(s scenario.Scenario, table sheet.Table,
	price func(engine.Problem) float64) (got, want, tolerance float64)

var probes = map[string]probe{
	"lattice": func(s scenario.Scenario, table sheet.Table,
		price func(engine.Problem) float64) (float64, float64, float64) {
		return table.Column("value")[0], price(s.Problem), 1e-6
	},
	"convergence": func(s scenario.Scenario, table sheet.Table,
		price func(engine.Problem) float64) (float64, float64, float64) {
		return table.Column("reference")[0], price(quote.ByReference(s.Problem)), 0
	},
	"curve": func(s scenario.Scenario, table sheet.Table, price func(engine.Problem) float64) (float64, float64, float64) {
		return table.Column("american")[119], price(quote.ByReference(s.Problem)), 0
	},
	"boundary": func(s scenario.Scenario, table sheet.Table, _ func(engine.Problem) float64) (float64, float64, float64) {
		own, reference := table.Column("lattice")[100], table.Column("reference")[100]
		if quote.NoReference(engine.Outline(s.Problem)) != "" {
			reference = own
		}
		l, _ := engine.Describe(s.Problem)
		return reference, own, own * (l.Up - 1)
	},
	"sensitivity": func(s scenario.Scenario, table sheet.Table,
		price func(engine.Problem) float64) (float64, float64, float64) {
		at := slices.IndexFunc(table.Column("price"), func(x float64) bool { return !math.IsNaN(x) })
		s.Market.Spot = table.Column("spot")[at]
		return table.Column("price")[at], price(s.Problem), 0
	},
	"distribution": func(s scenario.Scenario, table sheet.Table,
		price func(engine.Problem) float64) (float64, float64, float64) {
		put := 0.0
		for i, spot := range table.Column("spot") {
			put += table.Column("chance")[i] * max(110-spot, 0) * math.Exp(-0.025)
		}
		s.Contract = engine.Contract{Type: engine.Put, Strike: 110, Expiry: 0.5}
		// Sharing a dropped price between two nodes adds up to a quarter of their squared gap to the variance.
		l, _ := engine.Describe(s.Problem)
		const mostGamma = 0.03
		gap := 100 * (l.Up - 1)
		return put, price(s.Problem), mostGamma / 2 * gap * gap / 4
	},
	"smile": func(s scenario.Scenario, table sheet.Table, price func(engine.Problem) float64) (float64, float64, float64) {
		s.Contract = engine.Contract{Type: engine.Put, Strike: table.Column("strike")[15], Expiry: 0.5}
		return table.Column("price")[15], price(s.Problem), 0.06
	},
}

func TestEveryViewsFiguresBelongToItsScenario(t *testing.T) {
	for link, s := range everyKind(t) {
		t.Run(link, func(t *testing.T) {
			t.Parallel()
			for view, probe := range probes {
				table, err := Find(view).Study(t.Context(), s, func(sheet.Table) {})
				if errors.As(err, new(*engine.InputError)) {
					continue // the view says that it does not apply
				} else if err != nil {
					t.Fatal(err)
				}
				var w sweep
				got, want, tolerance := probe(s, table, func(p engine.Problem) float64 { return w.price(t.Context(), p) })
				if !(math.Abs(got-want) <= tolerance) {
					t.Errorf("%s has %v, where the scenario gives %v", view, got, want)
				}
			}
		})
	}
}

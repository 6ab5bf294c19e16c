package study

import (
	"context"
	"math"

	"trellis/app/scenario"
	"trellis/app/sheet"
	"trellis/engine"
)

// printed is Table 2 of Langat, Mwaniki and Kiprop (2019), as printed: for each
// week, the Black-Scholes, trinomial and binomial prices.
var printed = [26][3]float64{
	{9.8972, 9.99, 9.894286},
	{9.844747, 9.9987, 9.788665},
	{9.851546, 10.0827, 9.806075},
	{9.894851, 10.20309, 9.894096},
	{9.958456, 10.34096, 9.918919},
	{10.03321, 10.48698, 10.05772},
	{10.1139, 10.63625, 10.098},
	{10.19249, 10.7861, 10.23396},
	{10.28214, 10.935, 10.25237},
	{10.36671, 11.08209, 10.40908},
	{10.45049, 11.22686, 10.42379},
	{10.53303, 11.36905, 10.57831},
	{10.61406, 11.508, 10.58971},
	{10.69342, 11.64529, 10.74002},
	{10.77102, 11.77919, 10.7485},
	{10.84681, 11.95048, 10.89381},
	{10.92078, 12.03902, 10.89974},
	{10.99295, 12.16502, 11.03983},
	{10.06334, 12.28851, 11.04351},
	{11.13199, 12.40959, 11.17843},
	{11.19894, 12.52832, 11.18013},
	{11.26423, 12.71021, 11.31006},
	{11.32793, 12.8436, 11.30998},
	{11.39006, 11.39006, 11.43517},
	{11.4507, 13.21441, 11.4335},
	{11.50987, 13.48689, 11.55419},
}

// An Agreement says how a printed figure compares with the computed one.
type Agreement int

// The agreements.
const (
	Same  Agreement = iota // to five decimals
	Close                  // within 0.0006, in the trinomial column
	Differs
)

// PaperColumns are the columns of Table 2, in its order.
var PaperColumns = [3]string{"black_scholes", "trinomial", "binomial"}

// Agree compares a printed figure in one of PaperColumns with the computed one.
func Agree(column string, printed, computed float64) Agreement {
	switch gap := math.Abs(printed - computed); {
	case gap <= 1e-5:
		return Same
	case gap <= 6e-4 && column == "trinomial":
		return Close
	}
	return Differs
}

// Paper is Table 2 as printed, beside the same figures computed. It is always
// the paper's put; the trinomial column takes the scenario's yield and its
// method, if that is a trinomial one.
func Paper(ctx context.Context, s scenario.Scenario, _ func(sheet.Table)) (sheet.Table, error) {
	table := sheet.Table{Columns: []string{"week"}}
	for _, column := range PaperColumns {
		table.Columns = append(table.Columns, "printed_"+column, column)
	}
	var w sweep
	for i, row := range printed {
		p := engine.Problem{
			Contract: engine.Contract{Type: engine.Put, Strike: 110, Expiry: float64(i+1) / 52},
			Market:   engine.Market{Spot: 100, Rate: 0.05},
			Model:    engine.Model{Vol: 0.25},
			Settings: engine.Settings{Method: s.Settings.Method, Steps: i + 1},
		}
		trinomial := onTrinomial(p)
		trinomial.Market.Yield, trinomial.Settings.Stretch = s.Market.Yield, s.Settings.Stretch
		table.Rows = append(table.Rows, []any{
			i + 1, row[0], w.price(ctx, referenceOf(p)), row[1], w.price(ctx, trinomial), row[2], w.price(ctx, onMethod(p, engine.CRR)),
		})
	}
	return w.finish(table)
}

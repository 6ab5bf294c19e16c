package view

import (
	"bytes"
	"context"
	"maps"

	"trellis/app/internal/study"
	"trellis/app/sheet"
	"trellis/engine"
)

// wholeLattice is the most steps whose every node the page exports.
const wholeLattice = 500

// Export returns the data of the view in a request, as CSV.
func (s *Session) Export(ctx context.Context, request Request) ([]byte, error) {
	st := s.begin(request)
	if st.faults != nil {
		return nil, st.faults
	}
	// The page's own memory may move on to another scenario meanwhile.
	st.memory = &memory{s.memory.scenario, maps.Clone(s.memory.slots)}
	st.memory.focus(st.pricedKey())
	if st.Display.View == "batch" {
		priced, err := st.priceSheet(ctx, st.files["batch"])
		if bytes.ContainsFunc(priced.csv, func(r rune) bool { return r > 127 }) {
			// Without the byte-order mark, Excel would garble the user's accents.
			return append([]byte("\ufeff"), priced.csv...), err
		}
		return priced.csv, err
	}
	table, err := st.exported(ctx)
	if err != nil {
		return nil, err
	}
	var csv bytes.Buffer
	err = table.Write(&csv, "csv")
	return csv.Bytes(), err
}

func (st *state) exported(ctx context.Context) (table sheet.Table, err error) {
	if st.Display.View == "fit" {
		f, err := st.fitted(ctx, st.files["fit"])
		if err != nil {
			return table, err
		}
		return densities(f), nil
	}
	if st.Scenario, _, err = study.Solve(ctx, st.Scenario); err != nil {
		return table, err
	}
	_, isPicture := pictures[st.Display.View]
	if l, _ := engine.Describe(st.Problem); !isPicture && l.Steps > wholeLattice {
		w := st.window(l)
		return study.Window(ctx, st.Scenario, w.nodes())
	}
	return st.table(ctx, func(sheet.Table) {})
}

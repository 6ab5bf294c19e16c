package views

import (
	"cmp"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"trellis/app/chart"
	"trellis/app/internal/format"
	"trellis/app/internal/state"
	"trellis/app/internal/ui"
	"trellis/app/sheet"
)

// What the views that draw charts share.

// charted is a view of one chart and its data.
func charted(st *state.Page, table sheet.Table, c chart.Chart) g.Node {
	return g.Group{plot(st.Display.View, c.SVG(st.Room.Width)), data(st, table)}
}

func series(table sheet.Table, x, y, name string, colour int, style chart.Style) chart.Series {
	return chart.Series{Name: name, X: table.Column(x), Y: table.Column(y), Colour: colour, Style: style}
}

// plot frames an SVG with its read-out and its download.
func plot(name, svg string) g.Node {
	const download = "Download as SVG"
	return ui.El("figure.plot",
		ui.El("div.canvas",
			ui.Attrs("tabindex", "0", "role", "application", "aria-label", "Chart: the arrow keys read its values"),
			g.Raw(svg), ui.El("i.cursor", ui.Flag("hidden", true))),
		ui.El("figcaption",
			ui.El("p.reading", ui.Attrs("role", "status")),
			ui.Button("SVG", ui.Attrs("data-svg", "trellis-"+name+".svg", "aria-label", download, "title", download))),
	)
}

func csvButton(st *state.Page, label string) g.Node {
	return ui.Button(label, ui.Attrs("data-csv", "trellis-"+st.Display.View+".csv"))
}

func scaleMenu(st *state.Page) g.Node {
	return ui.El("div.toolbar", ui.OptionMenu("scale", st.Display.Scale))
}

const pageRows = 50

// data is what follows a view's charts: the study's sentences, then its table a page at a time.
func data(st *state.Page, table sheet.Table) g.Node {
	pages := max((len(table.Rows)+pageRows-1)/pageRows, 1)
	page := min(cmp.Or(st.Display.Page, 1), pages)
	turn := func(label string, to int) g.Node {
		return ui.Button(label, ui.Edit("page", strconv.Itoa(min(max(to, 1), pages))), ui.Stuck(to < 1 || to > pages))
	}
	place := ui.Say("span", "Page "+strconv.Itoa(page)+" of "+strconv.Itoa(pages))
	rows := table.Rows[(page-1)*pageRows : min(page*pageRows, len(table.Rows))]
	return g.Group{
		ui.El("div.prose", ui.Notes("", table.Notes)),
		ui.El("div.data",
			csvButton(st, "Download CSV"),
			ui.El("details", ui.Say("summary", "The data, "+format.Plural(len(table.Rows), "row")),
				g.If(pages > 1, ui.El("div.toolbar", turn("Previous", page-1), turn("Next", page+1), place)),
				ui.Grid(table.Columns, rows))),
	}
}

// noted returns a table with one more note, and leaves the one that was remembered as it is.
func noted(table sheet.Table, note string) sheet.Table {
	table.Notes = append(slices.Clip(table.Notes), note)
	return table
}

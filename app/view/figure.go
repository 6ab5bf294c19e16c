package view

import (
	"cmp"
	"strings"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/app/scenario"
	"trellis/app/sheet"
)

// plot frames an SVG with its read-out and its download.
func plot(name, svg string) g.Node {
	return el("figure.plot",
		el("div.canvas", attrs("tabindex", "0", "role", "application", "aria-label", "Chart: the arrow keys read its values"), g.Raw(svg), el("i.cursor", flag("hidden", true))),
		el("figcaption",
			el("p.reading", attrs("role", "status")),
			button("SVG", attrs("data-svg", "trellis-"+name+".svg", "aria-label", "Download as SVG", "title", "Download as SVG"))),
	)
}

func csvButton(st *state, label string) g.Node {
	return button(label, attrs("data-csv", "trellis-"+st.Display.View+".csv"))
}

const pageRows = 50

// data is what follows a view's charts: the study's sentences, then its table a page at a time.
func data(st *state, table sheet.Table) g.Node {
	pages := max((len(table.Rows)+pageRows-1)/pageRows, 1)
	page := min(cmp.Or(st.Display.Page, 1), pages)
	turn := func(label string, to int) g.Node {
		return button(label, edit("page", itoa(min(max(to, 1), pages))), g.If(to < 1 || to > pages, attrs("aria-disabled", "true")))
	}
	rows := table.Rows[(page-1)*pageRows : min(page*pageRows, len(table.Rows))]
	return g.Group{
		el("div.prose", notes("", table.Notes)),
		el("div.data",
			csvButton(st, "Download CSV"),
			el("details", say("summary", "The data, "+format.Plural(len(table.Rows), "row")),
				g.If(pages > 1, el("div.toolbar", turn("Previous", page-1), turn("Next", page+1), say("span", "Page "+itoa(page)+" of "+itoa(pages)))),
				grid(table.Columns, rows))),
	}
}

// grid is a plain table that scrolls sideways where it must.
func grid(columns []string, rows [][]any) g.Node {
	return scroller(el("table.grid",
		el("thead", el("tr", g.Map(columns, func(name string) g.Node { return columnHead(strings.ReplaceAll(name, "_", " ")) }))),
		el("tbody", g.Map(rows, func(row []any) g.Node {
			return el("tr", g.Map(row, func(cell any) g.Node { return say("td", sheet.Text(cell)) }))
		}))))
}

func scroller(table g.Node) g.Node {
	return el("div.scroller", attrs("tabindex", "0", "role", "group", "aria-label", "Table"), table)
}

func columnHead(name string) g.Node { return el("th", attrs("scope", "col"), text(name)) }

// optionMenu is the control for an option, with the given choices or its own.
func optionMenu(name, chosen string, choices ...scenario.Choice) g.Node {
	key, _ := scenario.Lookup(name)
	if choices == nil {
		choices = key.Choices
	}
	return labelled(key.Label, menu(choices, cmp.Or(chosen, key.Default), attrs("name", name)))
}

package view

import g "maragu.dev/gomponents"

// dialogs are the page's dialogs, closed. The page script fills their lists and text.
func dialogs() g.Node {
	return g.Group{
		dialog("examples", "Examples", exampleList()),
		dialog("share", "Share", el("form", attrs("id", "share-form"))),
		dialog("saved", "Saved scenarios",
			el("div.toolbar",
				el("input", attrs("type", "text", "id", "save-name", "aria-label", "Name", "placeholder", "A name for this scenario", "maxlength", "200")),
				button("Save", attrs("id", "save"))),
			el("p.note", attrs("id", "saved-status", "role", "status")),
			el("ul", attrs("id", "saved-list")),
			el("div.toolbar",
				button("Export all", attrs("id", "saved-export")),
				fileButton("saved-import", "Import a file", ".json,application/json"),
				button("Undo", attrs("id", "saved-undo"), flag("hidden", true))),
			say("p.note", "Scenarios are kept in this browser only. Export them to keep a copy or to move them. "+
				"Safari erases them after a week without a visit, unless Trellis is on the Home Screen."),
		),
		dialog("offer", "Select and copy", el("p.note", attrs("id", "offer-why")), copyable("offer-text", "Text to copy", "", 10)),
	}
}

func dialog(id, title string, content ...g.Node) g.Node {
	return el("dialog", attrs("id", id, "aria-labelledby", id+"-title"),
		el("div.title", el("h2", attrs("id", id+"-title"), text(title)), button("Close", flag("data-close", true))),
		g.Group(content))
}

func fileButton(id, label, accept string) g.Node {
	return el("label.button", text(label), el("input.unseen", attrs("type", "file", "id", id), g.If(accept != "", attrs("accept", accept))))
}

func updateOffer() g.Node {
	return el("div.notice toolbar", attrs("id", "update", "role", "status"), flag("hidden", true),
		say("span", "A new version of Trellis is ready. Your inputs will be kept."),
		button("Update now", attrs("id", "update-now")), button("Later", attrs("id", "update-later")))
}

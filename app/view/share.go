package view

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"trellis/app/scenario"
)

// Share returns the Share dialog's content for the page at an address. The
// dialog's own controls come among the edits, with names that start "share-".
func Share(request Request, address string) string {
	st := newState(request)
	chosen := map[string]string{}
	for _, action := range st.actions {
		chosen[strings.TrimPrefix(action.Name, "share-")] = action.Value
	}
	embed := unrestricted(st.shared())
	link := address + "#" + embed.Link()
	embed["embed"], embed["view"] = "true", cmp.Or(chosen["view"], st.Display.View)

	var rows g.Group
	lists := map[access][]string{}
	for _, key := range scenario.Keys() {
		if !st.Uses(key) {
			continue
		}
		mode := cmp.Or(access(chosen[key.Name]), hidden)
		if chosen[key.Name] == "" && st.prominent(key) {
			mode = editable
		}
		// An input that an editable menu brings in cannot be hidden, or choosing would be a dead end.
		if mode == hidden && slices.Contains(lists[editable], key.Follows()) {
			mode = editable
		}
		lists[mode] = append(lists[mode], key.Name)
		rows = append(rows, labelled(key.Label, menu(accessChoices, string(mode), attrs("name", "share-"+key.Name))))
	}
	embed["show"] = cmp.Or(strings.Join(lists[editable], " "), "none")
	if lists[locked] != nil {
		embed["lock"] = strings.Join(lists[locked], " ")
	}
	height, err := strconv.Atoi(chosen["height"])
	if err != nil {
		height = 760
	}

	source := address + "#" + embed.Link()
	frame := attrs("src", source, "title", "Trellis option calculator", "width", "100%", "height", itoa(height))
	viewKey, _ := scenario.Lookup("view")
	// A changed id makes the page replace the preview, which unlike changing its
	// address leaves no history entry.
	id := fnv.New32()
	fmt.Fprint(id, source)
	return render(g.Group{
		g.If(isLocal(address), say("p.notice", "This address works only on this computer. To share with others, publish the site on a web host and share from there.")),
		say("h3", "Link"),
		copyable("share-link", "Link to this scenario", link, 2),
		say("h3", "Embed in a course page"),
		el("div.choices",
			labelled("View", menu(viewKey.Choices, embed["view"], attrs("name", "share-view"))),
			labelled("Height", menu(heights, itoa(height), attrs("name", "share-height")))),
		el("fieldset", say("legend", "Inputs"),
			el("div.toolbar", say("span", "Set all:"), g.Map(accessChoices, func(c scenario.Choice) g.Node { return button(c.Label, attrs("data-all", c.Value)) })),
			el("div.choices", rows)),
		copyable("share-snippet", "Snippet to paste as HTML", render(el("iframe", frame, attrs("style", "border:0", "loading", "lazy"))), 3),
		say("h3", "Preview"),
		el("iframe", frame, attrs("id", fmt.Sprintf("preview-%x", id.Sum32()))),
	})
}

var (
	accessChoices = []scenario.Choice{{Value: string(editable), Label: "Editable"}, {Value: string(locked), Label: "Locked"}, {Value: string(hidden), Label: "Hidden"}}
	heights       = []scenario.Choice{{Value: "480", Label: "480 pixels"}, {Value: "600", Label: "600 pixels"}, {Value: "760", Label: "760 pixels"}, {Value: "1000", Label: "1000 pixels"}}
)

func isLocal(address string) bool {
	scheme, rest, _ := strings.Cut(address, "://")
	return scheme == "file" || strings.HasPrefix(rest, "127.") || strings.HasPrefix(rest, "localhost") || strings.HasPrefix(rest, "[::1]")
}

func labelled(label string, control g.Node) g.Node { return el("label", say("span", label), control) }

// copyable is text to select, with a button for where copying is allowed.
func copyable(id, label, content string, rows int) g.Node {
	return el("div.copyable",
		el("textarea", attrs("id", id, "aria-label", label, "rows", itoa(rows)), flag("readonly", true), text(content)),
		button("Copy", attrs("data-copy", id)),
		el("p.note", attrs("role", "status")))
}

package view

import (
	g "maragu.dev/gomponents"

	"trellis/app/scenario"
)

// form is drawn once, with every field. The page script shows and hides them,
// so nothing is redrawn under the user's cursor.
func form(st *state) g.Node {
	var order []string
	groups := map[string]g.Group{}
	for _, key := range scenario.Keys() {
		if groups[key.Group] == nil {
			order = append(order, key.Group)
		}
		groups[key.Group] = append(groups[key.Group], field(st, key))
	}
	return el("form", attrs("id", "inputs", "aria-label", "Inputs", "autocomplete", "off"), flag("novalidate", true),
		g.Map(order, func(group string) g.Node {
			if group == "" {
				return el("div.fields", groups[group])
			}
			return el("details", say("summary", group), el("div.fields", groups[group]))
		}),
	)
}

func field(st *state, key scenario.Key) g.Node {
	id, value := "field-"+key.Name, key.ToForm(st.values[key.Name])
	common := attrs("id", id, "name", key.Name, "aria-describedby", id+"-unit "+id+"-error "+id+"-help")
	control := el("input", common, attrs("type", "text", "value", value, "placeholder", key.Default, "spellcheck", "false", "autocapitalize", "off"),
		g.If(hasKeypad(key) || key.Unit == "steps", attrs("inputmode", "decimal")))
	if key.Choices != nil {
		control = menu(key.Choices, value, common)
	}
	class := "div.field"
	if len(key.Help) > 26 || key.Group != "" && !key.Numeric() {
		class += " wide"
	}
	if key.Choices != nil {
		class += " menu"
	}
	return el(class, attrs("data-key", key.Name), flag("hidden", !st.Uses(key)),
		el("label", attrs("for", id), text(key.Label)),
		el("div.control", control, el("span.unit", attrs("id", id+"-unit"), text(key.Unit))),
		el("p.error", attrs("id", id+"-error")),
		el("p.help", attrs("id", id+"-help"), text(key.Help)),
	)
}

// hasKeypad reports whether a phone's decimal keypad serves for a key. It has no minus sign and no letters.
func hasKeypad(key scenario.Key) bool { return key.Unit == "$" || key.Unit == "ratio" }

func menu(choices []scenario.Choice, chosen string, attributes g.Node) g.Node {
	return el("select", attributes, g.Map(choices, func(choice scenario.Choice) g.Node {
		return el("option", attrs("value", choice.Value), flag("selected", choice.Value == chosen), text(choice.Label))
	}))
}

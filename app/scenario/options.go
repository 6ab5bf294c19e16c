package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"trellis/app/internal/format"
)

// A Display holds the options: what to show of a scenario.
type Display struct {
	View       string
	Node       Place // the chosen node
	Window     Place // the table's first step and middle level
	Embed      bool
	Show, Lock []string // an embed's editable and read-only inputs
}

// A Place is a step and a level of the lattice.
type Place struct{ Step, Level int }

func (p Place) String() string { return strconv.Itoa(p.Step) + ":" + strconv.Itoa(p.Level) }

var views = []Choice{{"lattice", "Lattice"}}

var options = []Key{
	{
		Name: "view", Label: "View", Help: "What the page shows below the price", Choices: views, Default: "lattice",
		parser: word(views, func(s *Scenario) *string { return &s.Display.View }),
	},
	{
		Name: "greeks", Label: "Greeks", Help: "Whether to compute them; true by default, except on the page", Choices: switches,
		parser: toggle(func(s *Scenario) *bool { return &s.Settings.Greeks }),
	},
	{
		Name: "node", Label: "Node", Help: "The chosen node; its level is its ups less its downs", Limit: "step:level", Default: "0:0",
		parser: into(kindText, func(s *Scenario) *Place { return &s.Display.Node }, place),
	},
	{
		Name: "window", Label: "Window", Help: "The table's first step and middle level", Limit: "step:level", Default: "0:0",
		parser: into(kindText, func(s *Scenario) *Place { return &s.Display.Window }, place),
	},
	{
		Name: "embed", Label: "Embed", Help: "The compact layout, for an iframe", Choices: switches, Default: "false",
		parser: toggle(func(s *Scenario) *bool { return &s.Display.Embed }),
	},
	{
		Name: "show", Label: "Show", Help: "The inputs that an embed lets people change", Limit: "a list of keys, or none",
		parser: into(kindList, func(s *Scenario) *[]string { return &s.Display.Show }, keyNames),
	},
	{
		Name: "lock", Label: "Lock", Help: "The inputs that an embed shows read-only", Limit: "a list of keys, or none",
		parser: into(kindList, func(s *Scenario) *[]string { return &s.Display.Lock }, keyNames),
	},
}

func place(_ *Scenario, text string) (Place, error) {
	first, second, _ := strings.Cut(text, ":")
	step, stepErr := strconv.ParseInt(first, 10, 24)
	level, levelErr := strconv.ParseInt(second, 10, 24)
	if stepErr != nil || levelErr != nil {
		return Place{}, fmt.Errorf("%s is not a step and a level; write it like 3:-1", format.Quote(text))
	}
	return Place{int(step), int(level)}, nil
}

func keyNames(_ *Scenario, text string) ([]string, error) {
	names := items(strings.ToLower(strings.ReplaceAll(text, ",", " ")))
	for _, name := range names {
		if name != "none" && !slices.ContainsFunc(keys, func(key Key) bool { return key.Name == name }) {
			return nil, fmt.Errorf("%s is not an input; list keys such as vol or steps", format.Quote(name))
		}
	}
	return names, nil
}

package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"trellis/app"
	"trellis/app/scenario"
)

const paperFlags = "--type=put --spot=100 --strike=110 --rate=5% --vol=25% --expiry=6m --steps=26"

const spelling = `Rates and volatilities read as 0.05 or 5%. Rates are continuous, unless --compounding says otherwise.
Any number may be a fraction (1/1.07) or a root (sqrt(3)).
Times read as years (0.5, 5/12) or with a unit (6m, 26w, 28d, 6.5h), or as dates (2027-03-19, 2027-03-19T16:00).
Lists are separated by spaces, and add up if repeated. Bad input ends with exit status 2.`

// scenarioFlags gives a command a flag for every key and for the named
// options, and returns the values that parsing the flags fills in.
func scenarioFlags(cmd *cobra.Command, options ...string) scenario.Values {
	return keyFlags(cmd, scenario.Keys(), options...)
}

func keyFlags(cmd *cobra.Command, keys []scenario.Key, options ...string) scenario.Values {
	for _, name := range options {
		option, _ := scenario.Lookup(name)
		keys = append(keys, option)
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	values := scenario.Values{}
	var notices []string
	for _, key := range keys {
		usage := fmt.Sprintf("%s. %s: %s", key.Label, key.Help, key.Allowed())
		if key.Default != "" {
			usage += " (default " + key.Default + ")"
		}
		flags.Var(textFlag(func(text string) {
			if notice := values.Add(key.Name, text); notice != "" {
				notices = append(notices, notice)
			}
		}), key.Name, usage)
	}
	cmd.PreRun = func(cmd *cobra.Command, _ []string) { cmd.SetContext(app.WithNotices(cmd.Context(), notices)) }
	return values
}

// A textFlag is called each time that it is given.
type textFlag func(text string)

func (textFlag) String() string { return "" }

func (textFlag) Type() string { return "string" }

func (f textFlag) Set(text string) error {
	f(text)
	return nil
}

// A formatFlag is --format, which takes one of a command's forms.
type formatFlag struct {
	value   string
	allowed []string
}

func addFormat(cmd *cobra.Command, allowed ...string) *formatFlag {
	f := &formatFlag{allowed[0], allowed}
	cmd.Flags().Var(f, "format", "Output: "+strings.Join(allowed, ", "))
	return f
}

func (f *formatFlag) String() string { return f.value }

func (f *formatFlag) Type() string { return "string" }

func (f *formatFlag) Set(text string) error {
	if f.value = strings.ToLower(text); !slices.Contains(f.allowed, f.value) {
		return fmt.Errorf("use %s", strings.Join(f.allowed, " or "))
	}
	return nil
}

// noArguments explains the usual cause of a stray word.
func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	return fmt.Errorf("%q is not a flag; write --key=value, with quotes around a value that has spaces (see %s --help)",
		args[0], cmd.CommandPath())
}

// withSwitchValues lets --refine stand for --refine=true, while --refine false still works.
func withSwitchValues(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		key, _ := scenario.Lookup(strings.TrimPrefix(arg, "--"))
		if !strings.HasPrefix(arg, "--") || len(key.Choices) != 2 || key.Choices[1].Value != "true" {
			continue
		}
		if i+1 == len(args) ||
			!slices.Contains([]string{"true", "false", "yes", "no", "1", "0"}, strings.ToLower(args[i+1])) {
			args[i] += "=true"
		}
	}
	return args
}

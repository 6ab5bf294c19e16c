package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"trellis/app"
)

func dataCommands() []*cobra.Command {
	return []*cobra.Command{
		dataCommand("lattice", "lattice", "List every node of the lattice",
			"A node's level is its ups less its downs. At most 2,100,000 nodes are listed.",
			paperFlags+" --exercise=american --format=csv"),
		dataCommand("curve", "curve", "Price the option expiring at each step, as the paper does",
			"Row n is the European option of n steps, with the true American price beside it.",
			paperFlags+" --format=csv"),
		dataCommand("converge", "convergence", "Show how lattices converge on the reference",
			"Every step count is tried. The fitted order p is that of error = c / steps^p.",
			paperFlags+" --methods=trinomial,crr --max-steps=100 --variants=plain", "methods", "variants", "max-steps"),
		dataCommand("boundary", "boundary", "List the early-exercise boundary over time",
			"The far columns are for a second boundary, as negative rates can give. The premiums are those of early exercise.",
			paperFlags+" --exercise=american"),
	}
}

// dataCommand makes a command that prints the figures behind a view.
func dataCommand(name, view, short, long, example string, options ...string) *cobra.Command {
	cmd := &cobra.Command{
		Use:     name,
		Short:   short,
		Long:    short + ".\n" + long + "\n\n" + spelling,
		Example: "  trellis " + name + " " + example,
		Args:    noArguments,
	}
	values, form := scenarioFlags(cmd, options...), addFormat(cmd, "table", "csv", "json")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		table, err := app.Data(cmd.Context(), view, values)
		if err != nil {
			return err
		}
		err = table.Write(cmd.OutOrStdout(), form.value)
		for _, note := range table.Notes {
			fmt.Fprintln(cmd.ErrOrStderr(), note)
		}
		return failed(err)
	}
	return cmd
}

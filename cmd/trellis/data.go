package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"trellis/app"
)

func latticeCommand() *cobra.Command {
	return dataCommand("lattice", "lattice", "List every node of the lattice",
		"A node's level is its ups less its downs. At most 2,100,000 nodes are listed.",
		paperFlags+" --exercise=american --format=csv")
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
		table, err := app.Data(cmd.Context(), view, values())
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

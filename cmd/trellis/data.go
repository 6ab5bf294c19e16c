package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"trellis/app"
)

func dataCommands() (commands []*cobra.Command) {
	for _, c := range app.Commands() {
		commands = append(commands, dataCommand(c))
	}
	return commands
}

// dataCommand makes a command that prints the figures behind a view.
func dataCommand(c app.Command) *cobra.Command {
	cmd := &cobra.Command{
		Use:     c.Name,
		Short:   c.Short,
		Long:    c.Short + ".\n" + c.Long + "\n\n" + spelling,
		Example: "  trellis " + c.Name + " " + paperFlags + " " + c.Example,
		Args:    noArguments,
	}
	values, form := scenarioFlags(cmd, c.Options...), addFormat(cmd, "table", "csv", "json")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		table, err := app.Data(cmd.Context(), c.View, values)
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

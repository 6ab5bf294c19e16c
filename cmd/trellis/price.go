package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"trellis/app"
)

func priceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "price",
		Short: "Price one option",
		Long:  "Price one option, with its Greeks. In JSON, theta is per year, and vega and rho are per 1.00.\n\n" + spelling,
		Example: "  trellis price " + paperFlags + "\n" +
			"  trellis price --type=call --exercise=american --spot=50 --strike=52 --rate=0.03 --yield=0.04 " +
			"--vol=0.3 --expiry=5/12 --format=json\n" +
			"  trellis price --type=put --exercise=american --spot=100 --strike=110 --rate=5% " +
			"--expiry=6m --premium=12.5 --method=reference",
		Args: noArguments,
	}
	values, form := scenarioFlags(cmd, "greeks"), addFormat(cmd, "table", "json")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		text, err := app.Price(cmd.Context(), values, form.value)
		if err != nil {
			return err
		}
		_, err = fmt.Fprint(cmd.OutOrStdout(), text)
		return failed(err)
	}
	return cmd
}

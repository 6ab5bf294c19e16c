package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"trellis/web"
)

func siteCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "site DIR | --single FILE",
		Short:   "Write the page as a static site, or as one HTML file",
		Long:    "Write the page into a folder for any static host, or as one HTML file that works opened from disk.",
		Example: "  trellis site public/trellis\n  trellis site --single trellis.html",
	}
	single := cmd.Flags().String("single", "", "write one HTML `FILE` instead of a folder")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var err error
		target := *single
		switch {
		case target != "" && len(args) == 0:
			err = writeSingle(cmd.Context(), target)
		case target == "" && len(args) == 1:
			target = args[0]
			if page, err := os.ReadFile(filepath.Join(target, "index.html")); err == nil &&
				!strings.Contains(string(page), "<title>Trellis") {
				return fmt.Errorf("%s has an index.html that is not Trellis's; name a folder of its own, such as %s",
					target, filepath.Join(target, "trellis"))
			}
			err = writeSite(cmd.Context(), target)
		default:
			return errors.New("name one folder, or one file after --single; see trellis site --help")
		}
		if err == nil {
			fmt.Fprintln(cmd.OutOrStdout(), "Wrote", target)
		}
		return failed(err)
	}
	return cmd
}

func writeSingle(ctx context.Context, name string) error {
	page, err := web.Single(ctx)
	if err != nil {
		return err
	}
	return os.WriteFile(name, page, 0o644)
}

func writeSite(ctx context.Context, dir string) error {
	site, err := web.Build(ctx)
	if err != nil {
		return err
	}
	return site.WriteDir(dir)
}

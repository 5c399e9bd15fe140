package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/internal/ui/listing"
	"github.com/esorun/esorun/internal/ui/report"
)

func newConfigCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "config [flags] [FILE]",
		Short:   "Show the effective settings and where each came from",
		Long:    "Config shows the settings that a program in FILE, or else in the working directory, would run with.",
		Example: "  esorun config --sandbox upload.justif",
		Args:    atMost(1),
	}
	flags := addSettingFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		file := ""
		if len(args) > 0 {
			file = args[0]
			info, err := os.Stat(file)
			if err != nil {
				return usageErrorf("cannot read %s: %w", file, textfile.Reason(err))
			}
			if info.IsDir() {
				file = filepath.Join(file, "program") // The search starts beside a program, so inside the folder.
			}
		}
		h, languages, err := flags.languagesFor(command.Context(), file)
		if err != nil {
			return err
		}
		settings, err := h.Settings(languages)
		if err != nil {
			return err
		}
		if err := printResult(command.Context(), listing.Settings(h.ConfigFiles(), settings)); err != nil {
			return err
		}
		return reportBrokenPlugins(command.Context(), languages)
	}
	command.AddCommand(newConfigInitCommand())
	return command
}

func newConfigInitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "init",
		Short:   "Write a commented esorun.toml that shows the defaults",
		Example: "  esorun config init --user",
		Args:    atMost(0),
	}
	own := command.Flags().Bool("user", false, "write your own file, instead of one in the working directory")
	command.RunE = func(command *cobra.Command, _ []string) (err error) {
		path := config.FileName
		if *own {
			if path, err = config.UserFile(); err != nil {
				return usageErrorf("cannot tell where your own configuration belongs: %w", err)
			}
		}
		switch err := config.WriteTemplate(path, builtinDescriptors()); {
		case errors.Is(err, fs.ErrExist):
			return usageErrorf("%s already exists", path).WithHint("move it away first; it is never overwritten")
		case err != nil:
			return usageErrorf("cannot write %s: %w", path, textfile.Reason(err))
		}
		return printResult(command.Context(), "wrote "+report.Escape(path)+"\n")
	}
	return command
}

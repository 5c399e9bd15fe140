package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/BurntSushi/toml"
	"github.com/spf13/cobra"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/internal/ui/report"
)

func newConfigCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "config [flags] [FILE]",
		Short:   "Show the effective settings and where each came from",
		Long:    "Config shows the settings that a program in FILE, or else in the working directory, would run with.",
		Example: "  esorun config --sandbox upload.justif",
		Args:    cobra.MaximumNArgs(1),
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
		if err := printResult(command.Context(), formatSettings(h.ConfigFiles(), settings)); err != nil {
			return err
		}
		return reportBrokenPlugins(command.Context(), languages)
	}
	command.AddCommand(newConfigInitCommand())
	return command
}

// formatSettings writes TOML, with the origins as comments.
func formatSettings(files []string, settings []host.Setting) string {
	var text strings.Builder
	if len(files) == 0 {
		text.WriteString("# No configuration file was found.\n")
	}
	for _, file := range files {
		fmt.Fprintf(&text, "# Read %s\n", report.Escape(file))
	}
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for i, setting := range settings {
		if i == 0 || setting.Table != settings[i-1].Table {
			fmt.Fprintf(columns, "\n[%s]\n", report.Escape(setting.Table))
		}
		fmt.Fprintf(columns, "%s = %v\t# %s\n", report.Escape(toml.Key{setting.Key}.String()), setting.Value, report.Escape(setting.Origin))
	}
	_ = columns.Flush() // A strings.Builder does not fail.
	return text.String()
}

func newConfigInitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "init",
		Short:   "Write a commented esorun.toml that shows the defaults",
		Example: "  esorun config init --user",
		Args:    cobra.NoArgs,
	}
	own := command.Flags().Bool("user", false, "write your own file, instead of one in the working directory")
	command.RunE = func(command *cobra.Command, _ []string) (err error) {
		path := config.FileName
		if *own {
			if path, err = config.UserFile(); err != nil {
				return usageErrorf("cannot tell where your own configuration belongs: %w", err)
			}
		}
		switch err := createFile(path, config.Template(builtinDescriptors())); {
		case errors.Is(err, fs.ErrExist):
			return usageErrorf("%s already exists", path).WithHint("move it away first; it is never overwritten")
		case err != nil:
			return usageErrorf("cannot write %s: %w", path, textfile.Reason(err))
		}
		return printResult(command.Context(), "wrote "+report.Escape(path)+"\n")
	}
	return command
}

func createFile(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path) // A part of it would stand in the way of the next attempt.
	}
	return err
}

package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

func newLangsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "langs [NAME]",
		Short:   "List the languages, their extensions and their options",
		Example: "  esorun langs justif",
		Args:    cobra.MaximumNArgs(1),
	}
	var flags settingFlags
	flags.addConfigFlag(command.Flags())
	flags.completeFlags(command)
	command.ValidArgsFunction = flags.completeLanguage
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) > 0 {
			flags.request.Language = args[0]
		}
		h, languages, err := flags.languagesFor(command.Context(), "")
		if err != nil {
			return err
		}
		settings, badSetting := h.Settings(languages) // The list may be just what is needed to mend it.
		var sections []string
		for _, language := range languages {
			if language.Err == nil {
				sections = append(sections, describeLanguage(language.Descriptor, settings))
			}
		}
		if err := cmp.Or(printResult(command.Context(), strings.Join(sections, "\n")), badSetting); err != nil {
			return err
		}
		return reportBrokenPlugins(command.Context(), languages)
	}
	return command
}

func describeLanguage(language sdk.Descriptor, settings []host.Setting) string {
	lines := []string{language.Name + ": " + language.Summary}
	if len(language.Extensions) > 0 {
		lines = append(lines, "  extensions: ."+strings.Join(language.Extensions, " ."))
	}
	if len(language.Options) > 0 {
		lines = append(lines, "  options:")
	}
	for _, option := range language.Options {
		kind := option.Domain()
		if config.IsPermission(option) {
			kind += "; a permission"
		}
		if len(option.Aliases) > 0 {
			kind += "; also " + strings.Join(option.Aliases, ", ")
		}
		value := option.Default
		for _, setting := range settings {
			if setting.Table == "lang."+language.Name && setting.Key == option.Name && setting.Origin != config.FromDefault {
				value = setting.Value
				kind += fmt.Sprintf("; set by %s, else %v", setting.Origin, option.Default)
			}
		}
		lines = append(lines, fmt.Sprintf("    %s = %v (%s)", option.Name, value, kind), "        "+option.Help)
	}
	for i, line := range lines {
		lines[i] = report.Escape(line)
	}
	return strings.Join(lines, "\n") + "\n"
}

// reportBrokenPlugins prints why each language failed that did, and returns the first such error.
func reportBrokenPlugins(ctx context.Context, languages []host.Language) error {
	var first error
	for _, language := range languages {
		if language.Err != nil {
			printDiagnostics(ctx, asFailure(language.Err).Diagnostics)
			first = cmp.Or(first, language.Err)
		}
	}
	return reported{first}
}

package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/ui/listing"
)

func newLangsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "langs [NAME]",
		Short:   "List the languages and dialects, their extensions and their options",
		Example: "  esorun langs justif",
		Args:    atMost(1),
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
				sections = append(sections, listing.Language(language.Descriptor, settings))
			}
		}
		if err := cmp.Or(printResult(command.Context(), strings.Join(sections, "\n")), badSetting); err != nil {
			return err
		}
		return reportBrokenPlugins(command.Context(), languages)
	}
	return command
}

// reportBrokenPlugins prints why each language failed that did, and returns the first such error.
func reportBrokenPlugins(ctx context.Context, languages []host.Language) error {
	var first error
	isReported := map[error]bool{} // A dialect has the error of its language.
	for _, language := range languages {
		if language.Err != nil && !isReported[language.Err] {
			isReported[language.Err] = true
			printDiagnostics(ctx, asFailure(language.Err).Diagnostics)
			first = cmp.Or(first, language.Err)
		}
	}
	return reported{first}
}

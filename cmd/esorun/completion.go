package main

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

// completionTimeout is how long the outside plugins may keep a shell waiting.
const completionTimeout = 2 * time.Second

// adaptCobraCommands finishes the commands that cobra brings.
func adaptCobraCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	subcommand(root, "help").Example = "  esorun help test"

	root.InitDefaultCompletionCmd()
	completion := subcommand(root, "completion")
	completion.Example = "  source <(esorun completion bash)"
	for shell, example := range map[string]string{
		"bash":       "source <(esorun completion bash)",
		"zsh":        "source <(esorun completion zsh)",
		"fish":       "esorun completion fish | source",
		"powershell": "esorun completion powershell | Out-String | Invoke-Expression",
	} {
		subcommand(completion, shell).Example = "  " + example
	}
	// Left alone, it answers a wrong shell with its help and success, and the help is saved as the script.
	completion.Args = cobra.ArbitraryArgs
	completion.ValidArgsFunction = cobra.NoFileCompletions
	completion.RunE = func(*cobra.Command, []string) error {
		return usageErrorf("completion needs the name of a shell").WithHint("the choices are bash, fish, powershell, zsh")
	}
}

// completeFlags tells the shell what may follow each flag that a command has of these.
func (s *settingFlags) completeFlags(command *cobra.Command) {
	for name, complete := range map[string]cobra.CompletionFunc{
		"lang":       s.completeLanguage,
		"option":     s.completeOption,
		"config":     cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
		"engine":     cobra.FixedCompletions([]string{"auto", "native", "portable"}, cobra.ShellCompDirectiveNoFileComp),
		"define":     cobra.NoFileCompletions,
		"timeout":    cobra.NoFileCompletions,
		"max-cpu":    cobra.NoFileCompletions,
		"max-steps":  cobra.NoFileCompletions,
		"max-output": cobra.NoFileCompletions,
		"max-memory": cobra.NoFileCompletions,
		"jobs":       cobra.NoFileCompletions,
		inlineFlag:   cobra.NoFileCompletions,
	} {
		if command.Flags().Lookup(name) != nil {
			_ = command.RegisterFlagCompletionFunc(name, complete) // It fails only if it is done twice.
		}
	}
}

func (s *settingFlags) completeLanguage(command *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	var candidates []string
	for _, language := range knownLanguages(command.Context(), host.Request{ConfigFile: s.request.ConfigFile}) {
		candidates = addCandidate(candidates, typed, language.Name, language.Summary)
	}
	return candidates, cobra.ShellCompDirectiveNoFileComp
}

// completeOption offers the keys, and after "KEY=" that option's values.
func (s *settingFlags) completeOption(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	request := host.Request{ConfigFile: s.request.ConfigFile, Language: s.request.Language}
	if len(args) > 0 {
		request.File = args[0]
	}
	key, _, wantsValue := strings.Cut(typed, "=")
	var candidates []string
	for _, language := range likelyLanguages(command.Context(), request) {
		if !wantsValue {
			for _, option := range language.Options {
				candidates = addCandidate(candidates, typed, option.Name+"=", option.Help)
			}
		} else if option, err := language.Option(key); err == nil {
			for _, value := range valuesOf(option) {
				candidates = addCandidate(candidates, typed, key+"="+value, "")
			}
		}
	}
	if wantsValue {
		return candidates, cobra.ShellCompDirectiveNoFileComp
	}
	return candidates, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

func valuesOf(option sdk.Option) []string {
	if option.Default.Type() == sdk.BoolType {
		return []string{"true", "false"}
	}
	return option.Choices
}

// addCandidate adds a word that continues what was typed, unless another language has already offered it.
func addCandidate(candidates []string, typed, word, description string) []string {
	word = report.Escape(word)
	isSame := func(candidate string) bool { return strings.HasPrefix(candidate+"\t", word+"\t") }
	switch {
	case !strings.HasPrefix(word, typed), slices.ContainsFunc(candidates, isSame):
		return candidates
	case description == "":
		return append(candidates, word)
	}
	return append(candidates, cobra.CompletionWithDesc(word, report.Escape(description)))
}

// likelyLanguages narrows the known languages to the request's, or else to those that claim its file.
func likelyLanguages(ctx context.Context, request host.Request) []sdk.Descriptor {
	known := knownLanguages(ctx, request)
	likely := slices.DeleteFunc(slices.Clone(known), func(language sdk.Descriptor) bool {
		if request.Language != "" {
			return !strings.EqualFold(language.Name, request.Language)
		}
		return !config.ClaimsFile(language, request.File)
	})
	if len(likely) == 0 && request.Language == "" {
		return known
	}
	return likely
}

// knownLanguages falls back on the built-in ones, since a shell has no place for an error.
func knownLanguages(ctx context.Context, request host.Request) []sdk.Descriptor {
	ctx, cancel := context.WithTimeout(ctx, completionTimeout)
	defer cancel()
	flags := settingFlags{request: request}
	_, languages, err := flags.languagesFor(ctx, request.File)
	if err != nil {
		return builtinDescriptors()
	}
	descriptors := make([]sdk.Descriptor, len(languages))
	for i, language := range languages {
		descriptors[i] = language.Descriptor
	}
	return descriptors
}

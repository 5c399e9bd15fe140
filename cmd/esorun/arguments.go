package main

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/esorun/esorun/internal/text/suggest"
)

// normalise rewrites a command line into the form that cobra reads as we mean it: the command, the flags,
// "--", and the arguments. Cobra alone would take -5 for a flag, and -opp for -o pp.
func normalise(root *cobra.Command, words []string) []string {
	if len(words) > 0 && strings.HasPrefix(words[0], cobra.ShellCompRequestCmd) {
		return words
	}
	var path, flags, arguments []string
	command := root
	for i := 0; i < len(words); i++ {
		switch word := words[i]; {
		case word == "--":
			arguments, i = append(arguments, words[i+1:]...), len(words)
		case word == "-opp", strings.HasPrefix(word, "-opp="):
			flags = append(flags, "-"+word)
		case isFlag(word):
			flags = append(flags, word)
			if takesNextWord(root.Flags(), word) || takesNextWord(command.Flags(), word) {
				i++
				if i == len(words) {
					return slices.Concat(path, flags) // Cobra says what is missing.
				}
				flags = append(flags, words[i])
			}
		case len(arguments) == 0 && subcommand(command, word) != nil:
			command, path = subcommand(command, word), append(path, word)
		default:
			arguments = append(arguments, word)
		}
	}
	return slices.Concat(path, flags, []string{"--"}, arguments)
}

func isFlag(word string) bool {
	rest, dashed := strings.CutPrefix(word, "-")
	isNumber := strings.IndexAny(strings.TrimPrefix(rest, "."), "0123456789") == 0
	return dashed && rest != "" && !isNumber
}

// takesNextWord reports whether a flag needs a value and has none attached.
func takesNextWord(flags *pflag.FlagSet, word string) bool {
	var flag *pflag.Flag
	if name, isLong := strings.CutPrefix(word, "--"); isLong {
		flag = flags.Lookup(name)
	} else if len(word) == 2 {
		flag = flags.ShorthandLookup(word[1:])
	}
	return flag != nil && flag.NoOptDefVal == ""
}

func subcommand(parent *cobra.Command, name string) *cobra.Command {
	for _, child := range parent.Commands() {
		if child.Name() == name {
			return child
		}
	}
	return nil
}

// atMost refuses the first argument too many. Cobra would call it an unknown command, or only count.
func atMost(count int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) <= count {
			return nil
		}
		return usageErrorf("unexpected argument %q", args[count]).WithHint("the usage is " + command.UseLine())
	}
}

// explainFlagError adds to the error for an unknown flag the commands that have it, or else the nearest flag.
func explainFlagError(command *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	if owners := commandsWithFlag(command.Root(), unknown.GetSpecifiedName()); owners != nil {
		return usageErrorf("%w", err).WithHint("it is a flag of " + strings.Join(owners, ", "))
	}
	var names []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	typed := cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName())
	if nearest, found := suggest.Nearest("--"+typed, names); found && len(typed) > 1 {
		return usageErrorf("%w", err).WithHint("did you mean " + nearest + "?")
	}
	return usageErrorf("%w", err).WithHint(`"--" ends the flags, and "` + command.CommandPath() + ` --help" lists them`)
}

func commandsWithFlag(root *cobra.Command, name string) (quoted []string) {
	for _, command := range root.Commands() {
		if command.Flags().Lookup(name) != nil {
			quoted = append(quoted, strconv.Quote(command.CommandPath()))
		}
	}
	return quoted
}

// explainOutputFlag is explainFlagError for a command that prints a translation. Compilers, and OPP's own
// tool, take -o for the file to write it to.
func explainOutputFlag(command *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok && invalid.GetFlag().Shorthand == "o" {
		return usageErrorf("%w", err).WithHint("-o sets an option; to write the result to a file, use > " + shellquote.Join(invalid.GetValue()))
	}
	return explainFlagError(command, err)
}

package main

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/sdk"
)

// settingFlags are the flags that make up a [host.Request].
type settingFlags struct {
	request host.Request
}

// override is a flag that records each use in the request, so that they keep their order.
type override struct {
	valueName string
	record    func(value string) error
}

func (o override) Set(value string) error { return o.record(value) }
func (o override) Type() string           { return o.valueName }
func (override) String() string           { return "" }

// addSettingFlags gives a command the flags that choose a language, its options, the engine and the limits.
func addSettingFlags(command *cobra.Command) *settingFlags {
	s := &settingFlags{}
	flags := command.Flags()
	flags.SortFlags = false
	flags.VarP(override{"NAME", setNonEmpty(&s.request.Language)}, "lang", "l", "the language `NAME`, instead of the one that the extension tells")
	flags.VarP(override{"KEY=VALUE", s.setOption}, "option", "o", "a language option; repeatable")
	flags.VarP(override{"NAME[=VALUE]", s.define}, "define", "D", "an OPP macro, which also turns OPP on; repeatable")
	flags.BoolFunc("opp", "run the OPP preprocessor first (also -opp)", s.setOPP)
	s.addConfigFlag(flags)

	s.addRunFlag(flags, "engine", "NAME", "auto, native or portable (default auto)")
	s.addRunFlag(flags, "timeout", "DURATION", "end the run after this time, such as 2s")
	s.addRunFlag(flags, "max-cpu", "DURATION", "end the run after this much processor time")
	s.addRunFlag(flags, "max-steps", "N", "end the run after this many loop turns and calls")
	s.addRunFlag(flags, "max-output", "SIZE", "end the run after this much output, such as 1MiB")
	s.addRunFlag(flags, "max-memory", "SIZE", "the most for cells, stacks and values (default 1GiB)")
	flags.BoolFunc("sandbox", "for a stranger's program: only its own folder, no permissions, tight limits", s.runSetter("sandbox"))
	flags.BoolFunc("require-confinement", "--sandbox, and refuse to run unless the system confines the program", s.requireConfinement)
	s.completeFlags(command)
	return s
}

// parseSettingFlags reads words as a run reads its command line, and returns the arguments among them.
func parseSettingFlags(words []string) (host.Request, []string, error) {
	command := &cobra.Command{}
	flags := addSettingFlags(command)
	err := command.Flags().Parse(normalise(command, words))
	return flags.request, command.Flags().Args(), err
}

func (s *settingFlags) addConfigFlag(flags *pflag.FlagSet) {
	flags.Var(override{"FILE", setNonEmpty(&s.request.ConfigFile)}, "config", "read this configuration `FILE` and no other")
}

// setNonEmpty refuses what an unset shell variable leaves, which would pass for no flag at all.
func setNonEmpty(field *string) func(string) error {
	return func(value string) error {
		if value == "" {
			return errors.New("it cannot be empty")
		}
		*field = value
		return nil
	}
}

// addRunFlag adds the flag for a key of [run], whose name has "_" where the flag has "-".
func (s *settingFlags) addRunFlag(flags *pflag.FlagSet, name, valueName, usage string) {
	flags.Var(override{valueName, s.runSetter(name)}, name, usage)
}

func (s *settingFlags) runSetter(flag string) func(string) error {
	return func(value string) error {
		s.request.Run = append(s.request.Run, host.Override{Key: strings.ReplaceAll(flag, "-", "_"), Value: value, Flag: "--" + flag})
		return nil
	}
}

func (s *settingFlags) requireConfinement(value string) (err error) {
	if s.request.RequireConfinement, err = strconv.ParseBool(value); err != nil {
		return errors.New("expected true or false")
	}
	if s.request.RequireConfinement {
		s.request.Run = append(s.request.Run, host.Override{Key: "sandbox", Value: "true", Flag: "--require-confinement"})
	}
	return nil
}

func (s *settingFlags) setOption(assignment string) error {
	key, value, hasValue := strings.Cut(assignment, "=")
	if !hasValue {
		return errors.New("expected KEY=VALUE")
	}
	s.request.Options = append(s.request.Options, host.Override{Key: key, Value: value, Flag: "-o " + key})
	return nil
}

// setOPP and define are short for the options "opp" and "defines", in any language that has them.
func (s *settingFlags) setOPP(value string) error {
	s.request.Options = append(s.request.Options, host.Override{Key: "opp", Value: value, Flag: "--opp"})
	return nil
}

func (s *settingFlags) define(macro string) error {
	s.request.Options = append(s.request.Options,
		host.Override{Key: "defines", Value: macro, Add: true, Flag: "-D"},
		host.Override{Key: "opp", Value: "true", Flag: "-D"})
	return nil
}

// hostFor returns the host for a program in that file, or in none.
func (s *settingFlags) hostFor(ctx context.Context, file string) (*host.Host, error) {
	request := s.request
	request.File = file
	if request.Notify == nil {
		request.Notify = func(note sdk.Diagnostic) { printDiagnostics(ctx, []sdk.Diagnostic{note}) }
	}
	builtins, err := findBuiltins()
	if err != nil {
		return nil, err
	}
	return timelimit.Await(ctx, func() (*host.Host, error) { return host.New(builtins, request) })
}

// languagesFor is hostFor, together with the languages that the host knows.
func (s *settingFlags) languagesFor(ctx context.Context, file string) (*host.Host, []host.Language, error) {
	h, err := s.hostFor(ctx, file)
	if err != nil {
		return nil, nil, err
	}
	languages, err := h.Languages(ctx)
	return h, languages, err
}

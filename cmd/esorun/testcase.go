package main

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/judge"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/sdk"
)

const defaultTestTimeout = "10s"

// checkOwnSettings checks the flags and the configuration of the working directory.
func (s *settingFlags) checkOwnSettings(ctx context.Context) error {
	h, err := s.hostFor(ctx, "")
	if err == nil && s.request.Language != "" {
		_, err = h.Languages(ctx)
	}
	return err
}

// runCase is a [judge.Executor]. These flags beat those of the case.
func (s *settingFlags) runCase(ctx context.Context, c judge.Trial) (sdk.Stats, error) {
	found, args, err := parseArgsFile(c.ArgsFile(), c.Words)
	if err != nil {
		return sdk.Stats{}, err
	}
	request := host.Request{
		File: c.Program, ConfigFile: s.request.ConfigFile, Language: cmp.Or(s.request.Language, found.Language),
		Run: slices.Concat(found.Run, s.request.Run), Options: slices.Concat(found.Options, s.request.Options),
		VetFile: c.VetFile,
		Notify: func(d sdk.Diagnostic) {
			if d.Severity == sdk.SeverityWarning {
				c.Warn(d)
			}
		},
	}
	h, err := newHostWithTimeout(request)
	if err != nil {
		return sdk.Stats{}, err
	}
	if !c.Named && request.Language == "" && !mayBeProgram(ctx, h, c.Program) {
		return sdk.Stats{}, judge.ErrNoLanguage
	}
	for _, path := range h.ConfigFiles() {
		if err := c.VetFile(path); err != nil {
			return sdk.Stats{}, usageErrorf("cannot read the configuration %s: %w", path, err)
		}
	}
	sandboxed := isSandboxed(h)
	if sandboxed && s.request.Language == "" && found.Language != "" && !isBuiltin(found.Language) {
		return sdk.Stats{}, sdk.Errorf(sdk.UsageError, sdk.Position{File: c.ArgsFile()}, "a file that was only found may not choose an outside plugin in the sandbox")
	}
	// A program that was only found may be a link to any file, which a diagnostic would show.
	finder := sdk.Program{Sandbox: sandboxed && !c.Named, Folder: filepath.Dir(c.Program)}
	source, err := timelimit.Await(ctx, func() (sdk.Source, error) { return finder.Load(c.Program) })
	if err != nil {
		return sdk.Stats{}, err
	}
	return h.Run(ctx, source, args, c.Input, c.Output)
}

func isSandboxed(h *host.Host) bool {
	settings, _ := h.Settings(nil) // Only the options of a language can be at fault.
	return slices.ContainsFunc(settings, func(s host.Setting) bool { return s.Table == "run" && s.Key == "sandbox" && s.Value.Bool() })
}

func isBuiltin(name string) bool {
	return slices.ContainsFunc(builtinDescriptors(), func(d sdk.Descriptor) bool { return strings.EqualFold(d.Name, name) })
}

// parseArgsFile reads words as a run would, but trusts them no more than a configuration that was found.
func parseArgsFile(path string, words []string) (request host.Request, args []string, err error) {
	command := &cobra.Command{}
	flags := addSettingFlags(command)
	if err := command.Flags().Parse(normalise(command, words)); err != nil {
		return request, nil, sdk.Errorf(sdk.UsageError, sdk.Position{File: path}, "%w", err)
	}
	request = flags.request
	if request.ConfigFile != "" {
		return request, nil, sdk.Errorf(sdk.UsageError, sdk.Position{File: path}, "a file that was only found may not name a configuration").
			WithHint("if you trust that configuration, give --config on the command line")
	}
	for _, overrides := range [][]host.Override{request.Run, request.Options} {
		for i := range overrides {
			overrides[i].FoundIn = path
		}
	}
	return request, command.Flags().Args(), nil
}

// newHostWithTimeout adds the default for tests where no flag, file or sandbox has set a timeout.
func newHostWithTimeout(request host.Request) (*host.Host, error) {
	h, err := newHost(request)
	if err != nil {
		return nil, err
	}
	settings, err := h.Settings(nil)
	isUnset := func(s host.Setting) bool { return s.Key == "timeout" && s.Origin == config.FromDefault }
	if err != nil || !slices.ContainsFunc(settings, isUnset) {
		return h, err
	}
	request.Run = append(request.Run, host.Override{Key: "timeout", Value: defaultTestTimeout})
	return newHost(request)
}

// mayBeProgram reports whether a language claims the file's extension. A plugin that cannot be asked might,
// and the run will tell what is wrong with it.
func mayBeProgram(ctx context.Context, h *host.Host, file string) bool {
	claims := func(language sdk.Descriptor) bool { return claimsFile(language, file) }
	if slices.ContainsFunc(builtinDescriptors(), claims) {
		return true // There is no need to start the outside plugins.
	}
	languages, err := h.Languages(ctx)
	return err != nil || slices.ContainsFunc(languages, func(l host.Language) bool { return l.Err != nil || claims(l.Descriptor) })
}

// claimsFile reports whether a file has one of a language's extensions, or its name for an extension.
func claimsFile(language sdk.Descriptor, file string) bool {
	hasExtension := func(extension string) bool {
		return strings.HasSuffix(strings.ToLower(file), "."+strings.ToLower(extension))
	}
	return hasExtension(language.Name) || slices.ContainsFunc(language.Extensions, hasExtension)
}

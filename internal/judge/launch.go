package judge

import (
	"context"
	"slices"
	"time"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/sdk"
)

// Launcher runs the programs of tests through package host, each with a host of its own.
type Launcher struct {
	Builtins host.Builtins
	Flags    host.Request // the user's own, which beat those of a test

	// ParseFlags reads the words of an .args file as a command line. It returns the request that their
	// flags make, and the program's arguments.
	ParseFlags func(words []string) (host.Request, []string, error)
}

// Execute is an [Executor].
func (l Launcher) Execute(ctx context.Context, trial Trial) (sdk.Stats, error) {
	p, err := l.launch(ctx, trial)
	if err != nil {
		return sdk.Stats{}, err
	}
	return p.host.Run(ctx, p.source, p.args, trial.Input, trial.Output)
}

// launched is a program that is ready for its host.
type launched struct {
	host   *host.Host
	source sdk.Source
	args   []string
}

// launch sets up the host for a trial, and reads its program.
func (l Launcher) launch(ctx context.Context, trial Trial) (launched, error) {
	testFlags, args, err := l.parseUntrustedFlags(trial)
	if err != nil {
		return launched{}, err
	}
	request := l.requestFor(trial, testFlags)
	h, err := l.newHost(request)
	if err != nil {
		return launched{}, err
	}
	if !trial.Named && request.Language == "" && !l.mayBeProgram(ctx, h, trial.Program) {
		return launched{}, ErrNoLanguage
	}
	if err := vetConfiguration(h, trial); err != nil {
		return launched{}, err
	}
	source, err := loadProgram(ctx, h, trial.Test)
	return launched{h, source, args}, err
}

// requestFor lays the user's flags over those of a test.
func (l Launcher) requestFor(trial Trial, testFlags host.Request) host.Request {
	chooser := l.Flags
	if chooser.Language == "" {
		chooser = testFlags
	}
	return host.Request{
		File:            trial.Program,
		ConfigFile:      l.Flags.ConfigFile,
		Language:        chooser.Language,
		LanguageFoundIn: chooser.LanguageFoundIn,
		Run:             slices.Concat(testFlags.Run, l.Flags.Run),
		Options:         slices.Concat(testFlags.Options, l.Flags.Options),
		VetFile:         trial.VetFile,
		Confined:        trial.Confined,

		RequireConfinement: l.Flags.RequireConfinement || testFlags.RequireConfinement,
		Notify: func(d sdk.Diagnostic) {
			if d.Severity == sdk.SeverityWarning {
				trial.Warn(d)
			}
		},
	}
}

// newHost is [host.New] with a timeout, where no flag, file or sandbox has set one. Only a host can tell that,
// so it may take two.
func (l Launcher) newHost(request host.Request) (*host.Host, error) {
	h, err := host.New(l.Builtins, request)
	if err != nil || runSetting(h, "timeout").Origin != config.FromDefault {
		return h, err
	}
	maxCPU, _ := time.ParseDuration(runSetting(h, "max_cpu").Value.Text()) // "off" gives 0.
	request.Run = append(request.Run, host.Override{Key: "timeout", Value: config.Backstop(maxCPU).String()})
	return host.New(l.Builtins, request)
}

// runSetting returns the setting in effect for a key of [run].
func runSetting(h *host.Host, key string) host.Setting {
	settings, _ := h.Settings(nil) // Only the options of a language can be at fault.
	return settings[slices.IndexFunc(settings, func(s host.Setting) bool { return s.Table == "run" && s.Key == key })]
}

// mayBeProgram reports whether a language claims the file's extension. A plugin that cannot be asked might,
// and the run will tell what is wrong with it.
func (l Launcher) mayBeProgram(ctx context.Context, h *host.Host, file string) bool {
	claims := func(language sdk.Descriptor) bool { return config.ClaimsFile(language, file) }
	if slices.ContainsFunc(l.Builtins.Languages, claims) {
		return true // There is no need to start the outside plugins.
	}
	languages, err := h.Languages(ctx)
	return err != nil || slices.ContainsFunc(languages, func(l host.Language) bool { return l.Err != nil || claims(l.Descriptor) })
}

// Package host runs programs through language plugins. It reads the configuration, chooses a language,
// starts that language's plugin, and carries one run or many of one compiled program. It knows no
// language itself.
//
// Every error is an [*sdk.Error]; [ExitCode] gives the exit code for it.
package host

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/system/ceiling"
	"github.com/esorun/esorun/sdk"
)

// Builtins are the languages that need no configuration, and the command that serves them all through
// package serve.
type Builtins struct {
	Languages []sdk.Descriptor
	Command   []string
}

// Request is what a command line asks for. The zero value leaves all to the configuration.
type Request struct {
	File       string // the program's path, if it has one; it decides the language and the nearest configuration
	Language   string // overrides the extension
	ConfigFile string // this configuration and no other

	Run     []Override // of the keys in [run], such as "timeout"
	Options []Override // of the language's options

	// Notify, if set, receives a note when the language had to be told from the program's text, and the
	// warnings about the configuration and about the encoding of the program's files. [Host.Check] returns
	// the latter instead, and the REPL and the debugger show them.
	Notify func(sdk.Diagnostic)

	// VetFile, if set, may refuse each file that the program is about to read in [Host.Run], or after
	// [Host.Compile].
	VetFile func(path string) error

	// Trace, if set, receives a line before each instruction of a run, in order with the output.
	Trace io.Writer

	// Since, if set, is when the timeout began to count, so that it covers the wait for the program's text.
	// The REPL and the debugger time each command anew.
	Since time.Time
}

// Override is a setting from the command line. It beats every configuration file.
type Override struct {
	Key, Value string
	Add        bool   // add Value as one item to a list, instead of replacing the list
	Flag       string // how the user wrote it, for messages

	// FoundIn names the file that the flag comes from, if the user did not give it. It is then trusted no
	// more than a configuration that was only found.
	FoundIn string
}

// Host serves one [Request].
type Host struct {
	builtins Builtins
	request  Request
	config   *config.Config
	run      config.Run
}

// New reads and checks the configuration. It starts no process.
func New(builtins Builtins, request Request) (*Host, error) {
	loaded, err := config.Load(request.ConfigFile, request.File, entriesOf(request.Run))
	if err != nil {
		return nil, err
	}
	h := &Host{builtins: builtins, request: request, config: loaded}
	h.notify(loaded.Warnings)
	if h.run, err = loaded.Run(); err != nil {
		return nil, err
	}
	if err := h.checkConfig(); err != nil {
		return nil, err
	}
	return h, nil
}

func (h *Host) notify(diagnostics []sdk.Diagnostic) {
	if h.request.Notify != nil {
		for _, diagnostic := range diagnostics {
			h.request.Notify(diagnostic)
		}
	}
}

// warningsOf returns those of a source's warnings that matter in a language.
func warningsOf(source sdk.Source, language sdk.Descriptor) []sdk.Diagnostic {
	if language.ASCIIOnly {
		return nil
	}
	return source.Warnings()
}

func entriesOf(overrides []Override) []config.Entry {
	var entries []config.Entry
	for _, o := range overrides {
		entries = append(entries, config.Flag(cmp.Or(o.Flag, o.Key), o.Key, o.Value, o.Add).FoundIn(o.FoundIn))
	}
	return entries
}

// checkConfig checks what the files say of languages. The options of an outside plugin have to wait
// until it is started.
func (h *Host) checkConfig() error {
	for _, entry := range h.config.Extensions {
		name := strings.ToLower(entry.Value.Text())
		if !h.knows(name) {
			return entry.Errorf("unknown language %q", name).WithHint(h.languageHint(name))
		}
		if _, isBuiltin := h.builtin(name); !isBuiltin {
			if err := h.config.CheckOutsideChoice(entry); err != nil {
				return err
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(h.config.Languages)) {
		section := h.config.Languages[name]
		if !h.knows(name) {
			return section.Header.Errorf("unknown language %q", name).WithHint(h.languageHint(name))
		}
		if language, isBuiltin := h.builtin(name); isBuiltin {
			if err := config.CheckOptions(language, section.Options); err != nil {
				return err
			}
		}
	}
	return nil
}

// program joins a source with the options of its language.
func (h *Host) program(language sdk.Descriptor, source sdk.Source) (sdk.Program, error) {
	settings, err := h.config.Options(language, h.looseOptions(), h.run.Sandbox)
	if failure, ok := errors.AsType[*sdk.Error](err); ok {
		h.pointToOwner(failure, language)
	}
	program := sdk.Program{Source: source, Options: map[string]sdk.Value{}, Sandbox: h.run.Sandbox}
	for _, setting := range settings {
		program.Options[setting.Key] = setting.Value
	}
	if h.request.File != "" {
		program.Folder = filepath.Dir(h.request.File)
	}
	return program, err
}

// looseOptions are those that are given without naming a language.
func (h *Host) looseOptions() []config.Entry {
	return slices.Concat(h.config.Loose, entriesOf(h.request.Options))
}

// pointToOwner adds a note if an option was meant for a language that shares an extension with this one.
func (h *Host) pointToOwner(failure *sdk.Error, language sdk.Descriptor) {
	isShared := func(extension string) bool { return slices.Contains(language.Extensions, extension) }
	for _, other := range h.builtins.Languages {
		isOnlyThere := func(entry config.Entry) bool { return declares(other, entry) && !declares(language, entry) }
		if slices.ContainsFunc(other.Extensions, isShared) && slices.ContainsFunc(h.looseOptions(), isOnlyThere) {
			failure.WithNotes(sdk.Diagnostic{Severity: sdk.SeverityNote, Message: other.Name + " has such an option, and --lang " + other.Name + " chooses it"})
		}
	}
}

func declares(language sdk.Descriptor, entry config.Entry) bool {
	_, err := language.Option(entry.Key)
	return err == nil
}

// InProcess does work on a program in this process, with the options of a language and under the
// timeout. It returns when ctx ends, the time is up or the process has grown far beyond the memory limit,
// even if work does not.
func (h *Host) InProcess(ctx context.Context, language sdk.Descriptor, source sdk.Source, work func(context.Context, sdk.Program) error) error {
	program, err := h.program(language, source)
	if err != nil {
		return err
	}
	program.Warn = h.request.Notify
	return h.timedWhole(ctx, func(ctx context.Context) error {
		h.notify(warningsOf(source, language))
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		result, outgrown := make(chan error, 1), h.ceiling().WatchGrowth(ctx)
		go func() { result <- work(ctx, program) }()
		select {
		case err := <-result:
			return asFailure(ctx, err)
		case <-outgrown:
			return h.ceiling().Failure()
		case <-ctx.Done():
			return stopped(ctx)
		}
	})
}

// asFailure makes any error of a caller's work an [*sdk.Error] with a diagnostic, as a plugin's are.
func asFailure(ctx context.Context, err error) error {
	failure, ok := errors.AsType[*sdk.Error](err)
	switch {
	case err == nil, ok && len(failure.Diagnostics) > 0:
		return err
	case ctx.Err() != nil:
		return stopped(ctx)
	case ok:
		return sdk.Errorf(failure.Kind, sdk.Position{}, "the work failed, and does not say why")
	}
	return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%w", err)
}

func stopped(ctx context.Context) error {
	return sdk.Errorf(sdk.Stopped, sdk.Position{}, "stopped: %w", context.Cause(ctx))
}

// ExitCode returns the exit code for an error, and 0 for nil. For [sdk.Stopped] it is that of an
// interrupt; whoever ended the context may know better.
func ExitCode(err error) int {
	if err == nil {
		return 0
	}
	failure, ok := errors.AsType[*sdk.Error](err)
	if !ok {
		return 1
	}
	codes := map[sdk.Kind]int{
		sdk.UsageError: 2, sdk.SyntaxError: 3, sdk.LimitReached: 4, sdk.PluginFailed: 5, sdk.Stopped: 130, sdk.Exited: int(failure.Code),
	}
	return cmp.Or(codes[failure.Kind], 1)
}

// ceiling exists only in the sandbox. Elsewhere every source within the size limit is to run.
func (h *Host) ceiling() ceiling.Ceiling {
	if !h.run.Sandbox {
		return ceiling.Ceiling{}
	}
	return ceiling.For(h.run.Limits)
}

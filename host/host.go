// Package host runs programs through language plugins. It knows no language itself.
//
// [New] reads the configuration for a [Request]. Each method of the [Host] then chooses a language, by name
// or by the file's extension, starts that language's plugin process, and sends it the program with its
// options. [Host.Run] makes one run and ends the process; [Host.Compile], the REPL and the debugger keep it.
//
// A run is one gRPC stream, on which output arrives and the plugin asks for input. The host enforces the
// limits of time and output itself: it asks the plugin to stop, and kills it if it does not. So no plugin can
// hang a run, and the output so far is always delivered.
//
// Every error is an [*sdk.Error]; [ExitCode] gives the exit code for it.
package host

import (
	"cmp"
	"io"
	"maps"
	"slices"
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

	// Confined says that the command calls serve.MainConfined. In the sandbox it is then started without an
	// environment, which saves it starting again.
	Confined bool
}

// Request is what a command line asks for. The zero value leaves all to the configuration.
type Request struct {
	File       string // the program's path, if it has one; it decides the language and the nearest configuration
	Language   string // overrides the extension
	ConfigFile string // this configuration and no other

	// LanguageFoundIn names the file that Language comes from, if the user did not give it. It is then
	// untrusted, and may choose neither an outside plugin in the sandbox nor a dialect that grants a permission.
	LanguageFoundIn string

	Run     []Override // of the keys in [run], such as "timeout"
	Options []Override // of the language's options

	// Notify, if set, receives a note when the language had to be told from the program's text, and the
	// warnings about the configuration and about the encoding of the program's files. [Host.Check] returns
	// the latter instead, and the REPL and the debugger show them.
	Notify func(sdk.Diagnostic)

	// VetFile, if set, may refuse each file that the program is about to read in [Host.Run], or after
	// [Host.Compile].
	VetFile func(path string) error

	// RequireConfinement refuses to hand the program to a process that lacks any means of confinement. It needs
	// the sandbox.
	RequireConfinement bool

	// Confined, if set, is told by which means the program's process has confined itself, such as "seccomp".
	Confined func(means []string)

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

	// FoundIn names the file that the flag comes from, if the user did not give it. It is then untrusted,
	// like the nearest esorun.toml: it may not grant a permission or loosen the sandbox.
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
	if err := cmp.Or(h.checkConfig(), h.checkConfinable()); err != nil {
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
	if err := h.checkDialects(); err != nil {
		return err
	}
	for _, entry := range h.config.Extensions {
		if err := h.checkChoice(entry); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(h.config.Languages)) {
		section := h.config.Languages[name]
		if !h.knows(name) {
			return section.Header.Errorf("unknown language %q", name).WithHint(h.languageHint(name))
		}
		if err := h.checkBuiltinOptions(name, section.Options); err != nil {
			return err
		}
	}
	if h.request.Language != "" && h.request.LanguageFoundIn != "" {
		return h.checkChoice(h.languageFlag())
	}
	return nil
}

// checkChoice checks that an entry names a language or a dialect, and may choose the plugin behind it.
func (h *Host) checkChoice(entry config.Entry) error {
	name := languageIn(entry)
	if !h.knows(name) {
		return entry.Errorf("unknown language %q", name).WithHint(h.languageHint(name))
	}
	if _, isBuiltin := h.builtin(h.lineageOf(name).language); !isBuiltin {
		return h.config.CheckOutsideChoice(entry)
	}
	return nil
}

// checkBuiltinOptions checks options for a name, if it leads to a built-in language.
func (h *Host) checkBuiltinOptions(name string, options []config.Entry) error {
	if language, isBuiltin := h.builtin(h.lineageOf(name).language); isBuiltin {
		return config.CheckOptions(language, options)
	}
	return nil
}

// ceiling exists only in the sandbox. Elsewhere every source within the size limit is to run.
func (h *Host) ceiling() ceiling.Ceiling {
	if !h.run.Sandbox {
		return ceiling.Ceiling{}
	}
	return ceiling.For(h.run.Limits)
}

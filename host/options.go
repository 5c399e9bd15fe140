package host

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/sdk"
)

// program joins a source with the options of its language.
func (h *Host) program(language sdk.Descriptor, source sdk.Source) (sdk.Program, error) {
	settings, err := h.config.Options(language, h.looseOptions(), h.run.Sandbox)
	if failure, ok := errors.AsType[*sdk.Error](err); ok {
		h.noteOwningLanguage(failure, language)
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

// noteOwningLanguage adds a note if an option was meant for a language that shares an extension with this one.
func (h *Host) noteOwningLanguage(failure *sdk.Error, language sdk.Descriptor) {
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

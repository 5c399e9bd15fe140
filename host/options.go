package host

import (
	"errors"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/sdk"
)

// program joins a source with the options of its language.
func (h *Host) program(l lineage, language sdk.Descriptor, source sdk.Source) (sdk.Program, error) {
	settings, err := h.options(l, language, h.looseOptions())
	if failure, ok := errors.AsType[*sdk.Error](err); ok {
		h.noteOwningLanguage(failure, language)
	}
	program := sdk.Program{Source: source, Options: map[string]sdk.Value{}, Sandbox: h.run.Sandbox, Folder: h.folder()}
	for _, setting := range settings {
		program.Options[setting.Key] = setting.Value
	}
	return program, err
}

// options resolves a language's options: its own tables, then its dialects', then the overrides.
func (h *Host) options(l lineage, language sdk.Descriptor, overrides []config.Entry) ([]config.Setting, error) {
	language.Name = l.language
	return h.config.Options(language, slices.Concat(h.config.DialectOptions(l.dialects, l.chosenBy), overrides), h.run.Sandbox)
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

// noteOptionPlaces adds to a plugin's usage error where the files set the options that it mentions. The plugin
// may refuse a value that its declaration allows, such as a list of the wrong length, and knows no place for it.
func (h *Host) noteOptionPlaces(c *connection, err error) error {
	failure, ok := errors.AsType[*sdk.Error](err)
	if !ok || failure.Kind != sdk.UsageError || len(failure.Diagnostics) == 0 || failure.Diagnostics[0].Position.File != "" {
		return err
	}
	words := strings.FieldsFunc(failure.Diagnostics[0].Message, func(r rune) bool { return strings.ContainsRune(` :,;="`, r) })
	settings, _ := h.options(c.lineage, c.language, h.looseOptions()) // They were good when the plugin got them.
	for _, setting := range settings {
		if !slices.Contains(words, setting.Key) {
			continue
		}
		if at, isInFile := setting.Position(); isInFile {
			failure.WithNotes(sdk.Diagnostic{Severity: sdk.SeverityNote, Position: at, Message: setting.Key + " is set here"})
		}
	}
	return err
}

func declares(language sdk.Descriptor, entry config.Entry) bool {
	_, err := language.Option(entry.Key)
	return err == nil
}

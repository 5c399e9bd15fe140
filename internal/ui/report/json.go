package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/esorun/esorun/sdk"
)

// Diagnostic is an [sdk.Diagnostic] as it appears in JSON.
type Diagnostic struct {
	File     string `json:"file"`
	Line     int    `json:"line,omitempty"`
	Column   int    `json:"column,omitempty"`
	Severity string `json:"severity"`
	Message  string `json:"message"`
	Hint     string `json:"hint,omitempty"`
}

// Flatten prepares diagnostics for [JSON]. One without a place is attributed to the program, since an editor has
// to show it somewhere.
func Flatten(diagnostics []sdk.Diagnostic, program string) []Diagnostic {
	flat := make([]Diagnostic, len(diagnostics))
	for i, d := range diagnostics {
		flat[i] = Diagnostic{
			File: cmp.Or(d.Position.File, program), Line: d.Position.Line, Column: d.Position.Column,
			Severity: d.Severity.String(), Message: d.Message, Hint: d.Hint,
		}
	}
	return flat
}

// JSON returns a document of plain structs, indented and safe for a terminal.
func JSON[Document any](document Document) string {
	var encoded, safe strings.Builder
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(document) // Neither plain structs nor a strings.Builder fail.

	// The encoder escapes only the controls of ASCII, and a terminal also obeys others.
	for _, character := range encoded.String() {
		if character == '\n' || unicode.IsGraphic(character) {
			safe.WriteRune(character)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, character) {
			fmt.Fprintf(&safe, `\u%04x`, unit)
		}
	}
	return safe.String()
}

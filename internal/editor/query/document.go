// Package query answers an editor's questions about a program: what is at the cursor, where it is defined
// and used, and what may be typed there. The language server and the web page are both clients of it.
//
// It knows no language and no protocol. A [Document] is built from the [sdk.Analysis] of one version of a
// text. Places are byte offsets in an [sdk.Source], and [Lines] turns them into the lines and UTF-16 columns
// that editors count.
package query

import (
	"context"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/esorun/esorun/sdk"
)

// MaxAnalysedBytes is the size of the largest text that is analysed. An analysis is made again after each
// change, and can be a hundred times as large as its text.
const MaxAnalysedBytes = 1 << 20

// Document is one version of a program's text, with what it means. Several goroutines may ask it at once.
type Document struct {
	files  []sdk.Source    // by [sdk.Span.File]
	lines  []func() *Lines // likewise, each made when it is first needed
	tokens []sdk.Token
	scopes []sdk.Scope
}

// SourceOf returns an editor's text as a run would read it from a file. Each character keeps its line and column.
func SourceOf(name, text string) sdk.Source {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	if rest, isMarked := strings.CutPrefix(text, "\uFEFF"); isMarked {
		text = " " + rest
		if strings.HasPrefix(rest, "#!") {
			text = rest
		}
	}
	shebang := ""
	if strings.HasPrefix(text, "#!") {
		shebang, _, _ = strings.Cut(text, "\n")
	}
	return sdk.Source{Name: name, Text: text[len(shebang):], Shebang: shebang}
}

// Analyse asks a language in this process what a program means. If it cannot say, the document has no
// tokens and no symbols.
func Analyse(ctx context.Context, language sdk.Language, program sdk.Program) *Document {
	analyser, canAnalyse := language.(sdk.Analyser)
	if !canAnalyse || len(program.Source.Text) > MaxAnalysedBytes {
		return New(program.Source, sdk.Analysis{})
	}
	analysis, err := analyser.Analyse(ctx, program)
	if err != nil {
		return New(program.Source, sdk.Analysis{})
	}
	return New(program.Source, analysis)
}

// New takes over the analysis of a source. That may come from any plugin, so whatever lies outside its file,
// overlaps or has no class is dropped.
func New(source sdk.Source, analysis sdk.Analysis) *Document {
	d := &Document{files: append([]sdk.Source{source}, analysis.Included...), scopes: analysis.Scopes}
	for _, file := range d.files {
		d.lines = append(d.lines, sync.OnceValue(func() *Lines { return NewLines(file.Text) }))
	}
	end := 0
	d.tokens = slices.DeleteFunc(analysis.Tokens, func(token sdk.Token) bool {
		if !d.isValid(token.Span) || token.File != 0 || token.Start < end || token.Start == token.End || token.Class.String() == "" {
			return true
		}
		end = token.End
		return false
	})
	for _, scope := range d.scopes {
		for i := range scope.Symbols {
			symbol := &scope.Symbols[i]
			symbol.Definitions, symbol.References = d.validSpans(symbol.Definitions), d.validSpans(symbol.References)
		}
	}
	return d
}

// validSpans leaves its argument as it is, since symbols may share one.
func (d *Document) validSpans(spans []sdk.Span) []sdk.Span {
	isInvalid := func(span sdk.Span) bool { return !d.isValid(span) }
	if !slices.ContainsFunc(spans, isInvalid) {
		return spans
	}
	return slices.DeleteFunc(slices.Clone(spans), isInvalid)
}

func (d *Document) isValid(span sdk.Span) bool {
	if span.File < 0 || span.File >= len(d.files) {
		return false
	}
	text := d.files[span.File].Text
	isBoundary := func(offset int) bool { return offset == len(text) || utf8.RuneStart(text[offset]) }
	return 0 <= span.Start && span.Start <= span.End && span.End <= len(text) && isBoundary(span.Start) && isBoundary(span.End)
}

// Tokens returns the tokens of the program's own text, in order. One may go on over several lines.
func (d *Document) Tokens() []sdk.Token { return d.tokens }

// Source returns the file that an [sdk.Span.File] stands for.
func (d *Document) Source(file int) sdk.Source { return d.files[file] }

// Lines returns the lines of that file.
func (d *Document) Lines(file int) *Lines { return d.lines[file]() }

// tokenAt returns the token that has the byte at an offset.
func (d *Document) tokenAt(offset int) (sdk.Token, bool) {
	i, _ := slices.BinarySearchFunc(d.tokens, offset+1, func(token sdk.Token, end int) int { return token.End - end })
	if i == len(d.tokens) || d.tokens[i].Start > offset {
		return sdk.Token{}, false
	}
	return d.tokens[i], true
}

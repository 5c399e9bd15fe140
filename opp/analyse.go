package opp

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/sdk"
)

// maxAnalysedOutput is as much of the preprocessed text as is analysed. A few macros can make far more.
const maxAnalysedOutput = 2 << 20

// Analyse helps a language to be an [sdk.Analyser] of text that passes through OPP. It preprocesses the source,
// passing over each line that has a mistake, and has language analyse the result. It returns that analysis in
// terms of the text that the user wrote, together with OPP's own directives, macros and includes. Language
// is also called on pieces such as the body of a macro, for their tokens.
func Analyse(ctx context.Context, source sdk.Source, options Options, language func(text string) sdk.Analysis) (sdk.Analysis, error) {
	p, err := newProcessor(ctx, options)
	if err != nil {
		return sdk.Analysis{}, err
	}
	a := &analyser{
		processor: p, language: language, painting: newPainting(len(source.Text)),
		fileNumbers: map[string]int{}, everDefined: newMacroTable(), macroNumbers: map[string]int{}, ownNumbers: map[string]int{},
	}
	a.fileOf(source)
	for _, name := range slices.Sorted(maps.Keys(p.macros.byName)) {
		predefined := *p.macros.byName[name]
		isEarlier := predefined.definedAt.file != nil
		predefined.definedAt = location{} // An earlier text is none of this analysis's files.
		a.noteDefinition(&predefined)
		if isEarlier {
			a.macroSymbols[a.macroNumbers[name]].Help = ""
		}
	}
	p.analyser = a
	top := &file{source: source}
	_ = p.processFile(top) // What came before a limit or an open block still counts.
	result := p.output.result(top)
	if len(result.Text) > maxAnalysedOutput {
		result.Text = result.Text[:strings.LastIndexByte(result.Text[:maxAnalysedOutput], '\n')+1]
	}

	output := a.stretchesOf(result)
	inner := language(result.Text)
	a.paintCopies(output, inner.Tokens)
	for number := range a.files {
		a.readFile(number)
	}
	a.noteExpansions(output, result.Text)
	offers := a.offers()
	if err := timelimit.Check(ctx); err != nil {
		return sdk.Analysis{}, sdk.Errorf(sdk.Stopped, sdk.Position{}, "stopped: %w", err)
	}

	analysis := sdk.Analysis{Tokens: a.painting.tokens()}
	analysis.Scopes = []sdk.Scope{{Symbols: a.macroSymbols, Offered: []sdk.Span{{End: len(source.Text)}}}, {Symbols: a.ownSymbols}}
	for _, scope := range inner.Scopes {
		analysis.Scopes = append(analysis.Scopes, a.traceScope(output, result.Text, scope))
	}
	analysis.Scopes = append(analysis.Scopes, offers...)
	for _, included := range a.files[1:] {
		analysis.Included = append(analysis.Included, included.Source)
	}
	return analysis, nil
}

// analyser watches a [processor] at work, and then reads what did not reach the output as it was written.
type analyser struct {
	*processor
	language func(text string) sdk.Analysis
	painting *painting // of the program's own text

	files       []*analysedFile // by [sdk.Span.File]
	fileNumbers map[string]int  // by name

	// A macro is known by its name, whichever definition is in effect: that of a name in a body is not
	// decided until the body is used.
	everDefined  macroTable
	macroSymbols []sdk.Symbol
	macroNumbers map[string]int

	ownSymbols []sdk.Symbol // directives, predefined macros and files
	ownNumbers map[string]int
}

// analysedFile is a file with what became of each byte.
type analysedFile struct {
	sdk.Source
	fates []fate
}

// fate is what the processor did with a byte. In a file that is included several times, the greatest counts.
type fate uint8

const (
	unreached fate = iota
	dropped        // in a block whose condition does not hold
	replaced       // in a line of text, but not copied: a use of a macro, or a line with a mistake
	copied
	inDirective
)

func (a *analyser) fileOf(source sdk.Source) int {
	if _, isKnown := a.fileNumbers[source.Name]; !isKnown {
		a.fileNumbers[source.Name] = len(a.files)
		a.files = append(a.files, &analysedFile{Source: source, fates: make([]fate, len(source.Text))})
	}
	return a.fileNumbers[source.Name]
}

// spanAt returns the span of so many bytes, or of those that the file has left.
func (a *analyser) spanAt(at location, length int) sdk.Span {
	number := a.fileOf(at.file.source)
	size := len(a.files[number].Text)
	return sdk.Span{File: number, Start: min(at.offset, size), End: min(at.offset+length, size)}
}

func (a *analyser) text(span sdk.Span) string { return a.files[span.File].Text[span.Start:span.End] }

func (a *analyser) decide(span sdk.Span, f fate) {
	fates := a.files[span.File].fates[span.Start:span.End]
	for i := range fates {
		fates[i] = max(fates[i], f)
	}
}

// watchLine is [processor.processLine] for an analysis. It forgives a mistake, and drops that line's output.
func (a *analyser) watchLine(l line, terminated bool, blocks *blockStack) error {
	f := dropped
	directive, isDirective := directiveOf(l)
	switch {
	case isDirective && (blocks.active() || strings.IndexAny(directive.text[len(directiveMark):], "~@.") == 0):
		f = inDirective
	case blocks.active():
		f = replaced
	}
	a.decide(a.spanAt(l.start, len(l.text)), f)

	written := len(a.output.text)
	err := a.processLine(l, terminated, blocks)
	if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Kind != sdk.SyntaxError {
		return err
	}
	if !isDirective {
		a.output.dropFrom(written)
	}
	return nil
}

// noteDefinition records a macro as it is defined.
func (a *analyser) noteDefinition(m *macro) {
	number, isKnown := a.macroNumbers[m.name]
	if !isKnown {
		number, a.macroNumbers[m.name] = len(a.macroSymbols), len(a.macroSymbols)
		a.macroSymbols = append(a.macroSymbols, sdk.Symbol{Name: m.name, Class: sdk.ClassMacro, Signature: shorten(directiveMark + ":" + m.text)})
		a.everDefined.define(&macro{name: m.name, text: m.name})
	}
	symbol := &a.macroSymbols[number]
	if m.definedAt.file == nil {
		symbol.Help = `The option "defines" sets it.`
		return
	}
	// Its name stands on the line of its directive, or among the arguments of the macro that defines it.
	extent := a.spanAt(m.definedAt, len(m.definedAt.file.source.Text))
	rest, _, _ := strings.Cut(a.text(extent), "\n")
	extent.End = extent.Start + len(rest)
	name := a.spanAt(m.definedAt, len(leadingWord(rest)))
	if strings.HasPrefix(rest, directiveMark+":"+m.name) {
		name = within(extent, len(directiveMark+":"), len(m.name))
	} else if at := indexOfWord(rest, m.name); at >= 0 {
		name = within(extent, at, len(m.name))
	}
	if symbol.Definitions == nil {
		symbol.Extent = extent
	}
	if !slices.Contains(symbol.Definitions[max(0, len(symbol.Definitions)-1):], name) {
		symbol.Definitions = append(symbol.Definitions, name)
	}
}

// within returns a part of a span.
func within(span sdk.Span, offset, length int) sdk.Span {
	return sdk.Span{File: span.File, Start: span.Start + offset, End: span.Start + offset + length}
}

// indexOfWord returns where a text first has a word that is no part of a longer one, or -1.
func indexOfWord(text, word string) int {
	for at := 0; at < len(text); {
		found := leadingWord(text[at:])
		if found == word && word != "" {
			return at
		}
		at += max(len(found), 1)
	}
	return -1
}

// maxShown is how many bytes of a definition or an expansion an editor is given.
const maxShown = 1000

func shorten(text string) string {
	if len(text) <= maxShown {
		return text
	}
	return strings.ToValidUTF8(text[:maxShown], "") + "..."
}

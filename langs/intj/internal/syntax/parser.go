package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// blockBytes is charged for each pair of brackets. It covers the frames of all that recurse over the tree.
const blockBytes = 1024

// Options adapt a parse.
type Options struct {
	KeepBrackets    bool // make no literal of a bracket that holds only data, so that a debugger can enter it
	RebindsKeywords bool // code before this source may have bound null, true or false

	// ForEditor passes over mistakes, and records the tokens. It needs KeepBrackets.
	ForEditor bool
}

type parser struct {
	jsonDecoder
	options Options
	file    File
	words   []Word // of all open blocks
	doc     []string
	closers []byte // of the open brackets

	*recovery // nil if the first mistake ends the parse

	// notData holds the offsets of brackets that are known to hold code. Without it, the search for data
	// would pass over nested brackets once for each level.
	notData []int
}

// Parse reads a source. If more text could mend the error, its cause is a [Unfinished].
func Parse(heap *value.Heap, source sdk.Source, options Options) (*File, *sdk.Error) {
	p := newParser(heap, source, options)
	if options.ForEditor {
		p.recovery = &recovery{}
	}
	if failure := p.parse(); failure != nil {
		err := failure.At(source.Position(p.offset))
		if _, isUnfinished := errors.AsType[Unfinished](err); err.Kind == sdk.SyntaxError && !isUnfinished {
			return nil, withFurtherErrors(err, heap, source, options)
		}
		return nil, err
	}
	if p.file.MayRebindKeywords && !options.RebindsKeywords {
		options.RebindsKeywords = true // What was taken for data may not be.
		return Parse(heap, source, options)
	}
	p.file.UselessEscapes = p.uselessEscapes
	return &p.file, nil
}

func newParser(heap *value.Heap, source sdk.Source, options Options) *parser {
	p := &parser{options: options}
	p.scanner = scanner{text: source.Text, heap: heap, isSource: true}
	p.noKeywords = options.RebindsKeywords
	return p
}

func (p *parser) parse() *value.Fault {
	return value.Catch(func() {
		if strings.HasPrefix(p.text, "#!") {
			p.skipLine()
		}
		p.file.Words = p.block(0, 0)
		for !p.atEnd() { // A bracket has closed nothing.
			p.file.Words = append(p.file.Words, p.block(0, 0)...)
		}
	})
}

// block reads lines up to a closing bracket, or for closer 0 up to the end of the source.
func (p *parser) block(opener int, closer byte) []Word {
	first := len(p.words)
	for isOpen := true; isOpen; {
		isOpen = p.line(opener, closer)
	}
	words := value.Extend(p.heap.Meter, value.Make[Word](p.heap.Meter, len(p.words)-first), p.words[first:])
	p.words = p.words[:first]
	return words
}

// line reads words up to a separator and reverses them. It reports whether the block goes on.
func (p *parser) line(opener int, closer byte) (isOpen bool) {
	first, doc := len(p.words), ""
	for {
		if p.skipToWord(closer == '}' && endsWithKey(p.words[first:])) {
			isOpen = true
			break
		}
		if p.recoveringCloses(opener, closer) {
			break
		}
		if len(p.words) == first {
			doc, p.doc = strings.Join(p.doc, "\n"), nil
		}
		p.word()
	}
	line := p.words[first:]
	if i := slices.IndexFunc(line, func(w Word) bool { return w.Kind == Bind }); i >= 0 {
		line[i].Doc = doc
	}
	slices.Reverse(line)
	return isOpen
}

// endsWithKey reports whether a line of an object still lacks the value of its last key. A symbol after a
// name is no key but an argument, as in {size: get file size:}.
func endsWithKey(line []Word) bool {
	n := len(line)
	return n%2 == 1 && line[n-1].Value.Is(value.KindSymbol) &&
		(n == 1 || line[n-2].Kind != Name && line[n-3].Value.Is(value.KindSymbol))
}

// skipToWord skips trivia and gathers /// comments. It stops early to report the end of a line.
func (p *parser) skipToWord(ignoreBreaks bool) (endsLine bool) {
	for {
		start := p.offset
		switch p.recoveringTrivia() {
		case noTrivia:
			endsLine = p.peek() == ','
			if endsLine {
				p.offset++
			}
			return endsLine
		case lineBreak:
			if !ignoreBreaks {
				return true
			}
		case lineComment:
			if text, ok := strings.CutPrefix(p.text[start:p.offset], "///"); ok && !strings.HasPrefix(text, "/") {
				p.doc = value.Append(p.heap.Meter, p.doc, strings.TrimRight(strings.TrimPrefix(text, " "), " \t"))
			}
		}
	}
}

// closes reads the end of a block, if that is next.
func (p *parser) closes(opener int, closer byte) bool {
	switch next := p.peek(); {
	case p.atEnd() && closer == 0:
	case p.atEnd():
		p.failUnfinished(opener, fmt.Sprintf("this %q is never closed", p.text[opener]), fmt.Sprintf("it needs a %q", closer))
	case next != ')' && next != ']' && next != '}':
		return false
	case closer == 0:
		p.fail(p.offset, fmt.Sprintf("this %q closes nothing", next), "")
	case next != closer:
		at := sdk.Source{Text: p.text}.Position(opener)
		p.fail(p.offset, fmt.Sprintf("expected %q, found %q", closer, next),
			fmt.Sprintf("the %q at line %d, column %d is still open", p.text[opener], at.Line, at.Column))
	default:
		p.offset++
		p.doc = nil
	}
	return true
}

func (p *parser) word() {
	switch p.peek() {
	case '(':
		p.bracket(Function, ')')
	case '[':
		p.bracket(Array, ']')
	case '{':
		p.bracket(Object, '}')
	case '#':
		p.imports()
	default:
		p.recoveringAtom()
	}
}

func (p *parser) add(word Word) { p.words = value.Append(p.heap.Meter, p.words, word) }

func (p *parser) bracket(kind Kind, closer byte) {
	mayBeData := kind != Function && !p.options.KeepBrackets
	if mayBeData && p.data() {
		return
	}
	start := p.offset
	body := p.inside(closer)
	end := p.offset - 1
	if end == start || p.text[end] != closer { // The parser has recovered from its lack.
		end++
	}
	p.add(Word{Kind: kind, At: int32(start), Detail: &Detail{Body: body, End: int32(end)}})
	if mayBeData {
		p.foldLiterals(&p.words[len(p.words)-1])
	}
}

// inside reads from an opening bracket to its closer.
func (p *parser) inside(closer byte) []Word {
	p.closers = append(p.closers, closer)
	value.CheckNesting(len(p.closers))
	p.heap.Charge(blockBytes)
	p.offset++
	body := p.block(p.offset-1, closer)
	p.closers = p.closers[:len(p.closers)-1]
	return body
}

// imports reads #( ), in which each path may be bound to an alias.
func (p *parser) imports() {
	p.offset++
	if p.peek() != '(' {
		p.failAndGoOn(p.offset-1, "'#' must be followed by '('", `an import is written #("name"), and a comment starts with //`)
		return
	}
	p.addToken(p.offset-1, p.offset, sdk.ClassKeyword)
	var entries []Word
	for _, word := range p.inside(')') {
		switch last := len(entries) - 1; {
		case word.Kind == Literal && word.Value.Is(value.KindString):
			entries = append(entries, Word{Kind: Import, At: word.At, Text: word.Value.AsString().Text(), Detail: &Detail{}})
		case word.Kind == Bind && last >= 0 && entries[last].Alias == "":
			entries[last].Alias = word.Text
			p.file.MayRebindKeywords = p.file.MayRebindKeywords || word.Text == NoPrefix
		default:
			hint := TypographyHint(word.Text)
			p.failAndGoOn(int(word.At), `an import must be "path" or alias = "path"`, hint)
		}
	}
	p.file.Imports = append(p.file.Imports, entries...)
	for _, entry := range slices.Backward(entries) { // The line will be reversed.
		p.add(entry)
	}
}

package syntax

import (
	"slices"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// recovery is the state with which a parser goes on after a mistake. Such a parser finds the further errors
// of a text that has failed to parse, and reads one for an editor.
type recovery struct {
	source   sdk.Source
	problems []sdk.Diagnostic

	// isAdrift tells that brackets may have been skipped or miscounted, so one that is unpaired is no news.
	isAdrift bool
}

// withFurtherErrors adds to the first syntax error of a source those that follow it.
func withFurtherErrors(first *sdk.Error, heap *value.Heap, source sdk.Source, options Options) *sdk.Error {
	p := newParser(heap, source, options)
	p.recovery = &recovery{source: source}
	_ = p.parse() // Those before a limit still count.
	return first.WithNotes(p.problems[min(1, len(p.problems)):]...)
}

// attempt does work, which may fail. A parser that recovers records a syntax error, and reports false.
func (p *parser) attempt(work func()) bool {
	if p.recovery == nil {
		work()
		return true
	}
	failure := value.Catch(work)
	switch {
	case failure == nil:
		return true
	case failure.Err.Kind != sdk.SyntaxError, len(p.problems) == sdk.MaxDiagnostics:
		failure.Raise()
	case !p.options.ForEditor:
		p.problems = append(p.problems, failure.At(p.source.Position(p.offset)).Diagnostics[0])
	}
	return false
}

// failAndGoOn is [scanner.fail] for a mistake after which a parser that recovers can stay where it is.
func (p *parser) failAndGoOn(at int, message, hint string) {
	resume := p.offset
	p.attempt(func() { p.fail(at, message, hint) })
	p.offset = resume
}

// recoveringTrivia is [scanner.skipTrivia]. A comment that is never closed takes the rest of the text.
func (p *parser) recoveringTrivia() (kind trivia) {
	start := p.offset
	if !p.attempt(func() { kind = p.skipTrivia() }) {
		kind, p.offset, p.isAdrift = blockComment, len(p.text), true
	}
	if kind == lineComment || kind == blockComment {
		p.addToken(start, p.offset, sdk.ClassComment)
	}
	return kind
}

// recoveringAtom is [parser.atom]. It skips one that is wrong.
func (p *parser) recoveringAtom() {
	start := p.offset
	if p.attempt(p.atom) {
		if p.options.ForEditor {
			p.addTokens(&p.words[len(p.words)-1])
		}
		return
	}
	if quote := p.text[start]; strings.IndexByte("\"'`", quote) >= 0 {
		p.offset = start + 1
		for !p.atEnd() && p.peek() != quote && p.peek() != '\n' {
			if p.offset++; p.text[p.offset-1] == '\\' && quote != '`' && !p.atEnd() {
				p.offset++
			}
		}
		if p.peek() == quote {
			p.offset++
		} else {
			p.isAdrift = true
		}
		p.addToken(start, p.offset, sdk.ClassString)
	} else {
		p.offset = start
		p.offset = p.wordEnd()
	}
	if p.peek() == ':' {
		p.offset++
	}
}

// recoveringCloses is [parser.closes]. A wrong bracket is left for the one further out that it closes, if there is one.
func (p *parser) recoveringCloses(opener int, closer byte) (isClosed bool) {
	if p.recovery == nil {
		return p.closes(opener, closer)
	}
	start, known := p.offset, len(p.problems)
	if p.attempt(func() { isClosed = p.closes(opener, closer) }) {
		return isClosed
	}
	if p.isAdrift {
		p.problems = p.problems[:known]
	}
	p.offset, p.isAdrift = start, closer != 0 || p.isAdrift
	if !p.atEnd() && !slices.Contains(p.closers[max(0, len(p.closers)-maxSkippedBrackets):], p.peek()) {
		p.offset++
	}
	return true
}

// maxSkippedBrackets is how far out a wrong bracket's partner is looked for.
const maxSkippedBrackets = 8

// addTokens records those of an atom that has just been read.
func (p *parser) addTokens(word *Word) {
	switch start := int(word.At); {
	case word.Kind != Literal:
		length := len(word.Text)
		if p.text[start] == '`' {
			length += 2
		}
		p.addToken(start, start+length, sdk.ClassVariable)
		if word.Kind == Bind {
			p.addToken(p.offset-1, p.offset, sdk.ClassOperator)
		}
	case word.Value.Is(value.KindSymbol):
		p.addToken(start, p.offset, sdk.ClassProperty)
	case word.Value.Is(value.KindString):
		p.addToken(start, p.offset, sdk.ClassString)
	default:
		p.addToken(start, p.offset, sdk.ClassNumber)
	}
}

func (p *parser) addToken(start, end int, class sdk.Class) {
	if p.options.ForEditor {
		p.file.Tokens = append(p.file.Tokens, sdk.Token{Span: sdk.Span{Start: start, End: end}, Class: class})
	}
}

// TokenAt returns the token of a word that is no bracket, in a file that was read [Options.ForEditor].
func (f *File) TokenAt(at int32) *sdk.Token {
	i, _ := slices.BinarySearchFunc(f.Tokens, int(at), func(token sdk.Token, start int) int { return token.Start - start })
	return &f.Tokens[i]
}

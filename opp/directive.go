package opp

import (
	"strings"
	"unicode"

	"github.com/esorun/esorun/sdk"
)

const directiveMark = "##"

// directiveOf returns the line from its "##" on, without trailing blanks, if it is a directive.
func directiveOf(l line) (line, bool) {
	l = l.after(len(l.text) - len(strings.TrimLeftFunc(l.text, unicode.IsSpace)))
	if !strings.HasPrefix(l.text, directiveMark) {
		return line{}, false
	}
	// A predefined macro may start a line of text, but "##if" and "##include" are slips to report.
	if startsPredefined(l.text) && (l.text[len(directiveMark)] != 'i' || leadingWord(l.text[len(directiveMark):]) == "i") {
		return line{}, false
	}
	l.text = strings.TrimRightFunc(l.text, unicode.IsSpace)
	return l, true
}

// runDirective carries out a directive. In an inactive block it heeds only those that open or close a block.
func (p *processor) runDirective(directive line, blocks *blockStack) error {
	command := directive.after(len(directiveMark))
	switch {
	case strings.HasPrefix(command.text, "~"):
		if len(*blocks) == sdk.MaxNesting {
			return directive.start.errorf(sdk.LimitReached, "the blocks pass the nesting limit of %d", sdk.MaxNesting)
		}
		holds, err := p.evaluate(command)
		blocks.open(holds, directive.start)
		return err
	case strings.HasPrefix(command.text, "@"):
		return p.switchBlock(directive, command.after(1), blocks)
	case command.text == ".":
		_, err := blocks.close(directive)
		return err
	case !blocks.active():
		return nil
	case strings.HasPrefix(command.text, ":"):
		return p.define(command.text[1:], directive.start)
	case strings.HasPrefix(command.text, "-"):
		return p.undefine(strings.TrimSpace(command.text[1:]), directive.start)
	case strings.HasPrefix(command.text, "<"):
		return p.include(command.text[1:], directive.start)
	}
	return directive.start.errorf(sdk.SyntaxError, "unknown directive").
		WithHint("after ## comes ~ (if), @ (else), . (end), : (define), - (undefine) or < (include)")
}

// switchBlock carries out ##@: it ends a block and opens the next, with a condition or else the opposite one.
func (p *processor) switchBlock(directive, condition line, blocks *blockStack) error {
	held, err := blocks.close(directive)
	if err != nil {
		return err
	}
	holds := !held
	if condition.text != "" {
		holds, err = p.evaluate(condition)
	}
	blocks.open(holds, directive.start)
	return err
}

func (p *processor) define(definition string, at location) error {
	defined, err := parseDefinition(definition)
	if err != nil {
		return at.errorf(sdk.SyntaxError, "%w", err).WithHint("a definition is ##:NAME BODY or ##:NAME(a,b) BODY")
	}
	defined.definedAt = at
	p.macros.define(defined)
	if p.analyser != nil {
		p.analyser.noteDefinition(defined)
	}
	return nil
}

func (p *processor) undefine(name string, at location) error {
	if name == "" {
		return at.errorf(sdk.SyntaxError, "##- needs the name of a macro")
	}
	p.macros.undefine(name)
	p.undefined[name] = true
	return nil
}

// blockStack holds the open conditional blocks of one file, innermost last.
type blockStack []block

type block struct {
	openedAt location
	holds    bool // its own condition
	active   bool // and those of all the blocks around it
}

func (s *blockStack) active() bool { return len(*s) == 0 || (*s)[len(*s)-1].active }

func (s *blockStack) open(holds bool, at location) {
	*s = append(*s, block{openedAt: at, holds: holds, active: holds && s.active()})
}

func (s *blockStack) close(directive line) (held bool, err error) {
	if len(*s) == 0 {
		return false, directive.start.errorf(sdk.SyntaxError, "%s has no block to end", directive.text[:len(directiveMark)+1]).
			WithHint("a block starts with a condition, such as ##~A|~A, in the same file")
	}
	innermost := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return innermost.holds, nil
}

func (s *blockStack) checkClosed() error {
	if len(*s) == 0 {
		return nil
	}
	at := (*s)[len(*s)-1].openedAt
	failure := at.errorf(sdk.SyntaxError, "this block is still open at the end of the file").WithHint("end it with a line ##.")
	failure.Unfinished = at.file.includedAt == nil
	return failure
}

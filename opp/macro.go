package opp

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// macro is a parsed definition.
type macro struct {
	name      string
	body      []piece
	takesArgs bool
	text      string   // the whole definition
	definedAt location // no file for one of [Options.Defines]
}

// piece is a part of a body: literal text, or a reference to arguments.
type piece struct {
	kind     pieceKind
	text     string // the literal, or the quote character
	argument int
}

type pieceKind uint8

const (
	literal           pieceKind = iota
	argument                    // #0
	quotedArgument              // #"#0 or #'#0
	trailingArguments           // ##1..n
)

// parseDefine reads NAME or NAME=VALUE.
func parseDefine(define string) (*macro, error) {
	head, body, hasBody := strings.Cut(define, "=")
	if !hasBody {
		body = "1"
	}
	if name, _, _ := strings.Cut(head, "("); strings.ContainsFunc(name, unicode.IsSpace) {
		return nil, errors.New("the name of a macro has no blanks")
	}
	if !utf8.ValidString(define) {
		return nil, errors.New("it is not valid UTF-8")
	}
	return parseDefinition(head + " " + body)
}

// parseDefinition reads what follows "##:".
func parseDefinition(definition string) (*macro, error) {
	nameEnd := strings.IndexFunc(definition, func(r rune) bool { return r == '(' || unicode.IsSpace(r) })
	if nameEnd < 0 {
		nameEnd = len(definition)
	}
	if nameEnd == 0 {
		return nil, errors.New("the macro has no name")
	}
	m := &macro{name: definition[:nameEnd], text: definition}
	rest := definition[nameEnd:]

	var parameters map[string]int
	if list, declared := strings.CutPrefix(rest, "("); declared {
		var closed bool
		list, rest, closed = strings.Cut(list, ")")
		if !closed {
			return nil, errors.New("the parameter list has no ')'")
		}
		parameters, m.takesArgs = parseParameters(list), true
	}
	if blank, size := utf8.DecodeRuneInString(rest); unicode.IsSpace(blank) {
		rest = rest[size:]
	}
	m.parseBody(rest, parameters)
	return m, nil
}

// parseParameters numbers the names in a list, which is without its parentheses.
func parseParameters(list string) map[string]int {
	parameters := map[string]int{}
	for i, name := range strings.Split(list, ",") {
		parameters[strings.TrimSpace(name)] = i
	}
	return parameters
}

// parseBody splits body into pieces. Parameters is nil unless the macro was written NAME(a,b).
func (m *macro) parseBody(body string, parameters map[string]int) {
	var pending strings.Builder
	flush := func() {
		if pending.Len() > 0 {
			m.body = append(m.body, piece{text: pending.String()})
			pending.Reset()
		}
	}
	for body != "" {
		next, length := leadingPiece(body, parameters)
		body = body[length:]
		if next.kind == literal {
			pending.WriteString(next.text)
			continue
		}
		flush()
		m.body = append(m.body, next)
		m.takesArgs = true
	}
	flush()
}

// leadingPiece returns the piece that body starts with, and its length there.
func leadingPiece(body string, parameters map[string]int) (piece, int) {
	if word := leadingWord(body); word != "" {
		if index, isParameter := parameters[word]; isParameter {
			return piece{kind: argument, argument: index}, len(word)
		}
		return piece{text: word}, len(word)
	}
	if body[0] == '#' {
		if found, length := leadingOperator(body, parameters != nil); length > 0 {
			return found, length
		}
	}
	_, size := utf8.DecodeRuneInString(body)
	return piece{text: body[:size]}, size
}

// leadingOperator reads a form that starts with '#'. The length is 0 if there is none.
func leadingOperator(body string, declaresParameters bool) (piece, int) {
	const escape = "##,#"
	if index, length := numberAfter(body, escape); length > 0 && declaresParameters {
		return piece{kind: argument, argument: index}, length
	}
	if escaped, ok := strings.CutPrefix(body, escape); ok && escaped != "" {
		protected := leadingWord(escaped)
		if escaped[0] == '#' {
			protected = "#"
		}
		return piece{text: "#" + protected}, len(escape) + len(protected)
	}
	if index, length := numberAfter(body, "##"); length > 0 && strings.HasPrefix(body[length:], "..n") {
		return piece{kind: trailingArguments, argument: index}, length + len("..n")
	}
	for _, prefix := range []string{`#"#`, `#'#`} {
		if index, length := numberAfter(body, prefix); length > 0 {
			return piece{kind: quotedArgument, argument: index, text: prefix[1:2]}, length
		}
	}
	if startsPredefined(body) {
		return piece{text: body[:predefinedLength]}, predefinedLength // The i of ##i is no parameter.
	}
	index, length := numberAfter(body, "#")
	return piece{kind: argument, argument: index}, length
}

// numberAfter reads prefix and then digits, and returns the length of both, or 0.
func numberAfter(text, prefix string) (number, length int) {
	rest, ok := strings.CutPrefix(text, prefix)
	if !ok {
		return 0, 0
	}
	digits := rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789"))]
	if digits == "" {
		return 0, 0
	}
	number, err := strconv.Atoi(digits)
	if err != nil {
		number = math.MaxInt // No call has that many arguments.
	}
	return number, len(prefix) + len(digits)
}

// substitute fills the body with args. It gives up, with false, beyond limit bytes.
func (m *macro) substitute(args []string, limit int) (string, bool) {
	if len(m.body) == 1 {
		result := m.body[0].fill(args)
		return result, len(result) <= limit
	}
	var result strings.Builder
	for _, part := range m.body {
		filled := part.fill(args)
		if result.Len()+len(filled) > limit {
			return "", false
		}
		result.WriteString(filled)
	}
	return result.String(), true
}

func (p piece) fill(args []string) string {
	if p.kind == literal {
		return p.text
	}
	args = args[min(p.argument, len(args)):]
	if p.kind == trailingArguments {
		return strings.Join(args, ", ")
	}
	filled := ""
	if len(args) > 0 {
		filled = args[0]
	}
	if quote := p.text; p.kind == quotedArgument {
		filled = strings.ReplaceAll(filled, `\`, `\\`)
		return quote + strings.ReplaceAll(filled, quote, `\`+quote) + quote
	}
	return filled
}

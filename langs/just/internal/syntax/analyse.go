package syntax

import (
	"slices"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// namespace is the symbols of one kind, such as the labels.
type namespace struct {
	sdk.Scope
	class sdk.Class
	names Names
}

// symbol returns the symbol of a name, which may be new. The pointer holds until the next call.
func (n *namespace) symbol(name string) *sdk.Symbol {
	number := int(n.names.add(name))
	if number == len(n.Symbols) {
		n.Symbols = append(n.Symbols, sdk.Symbol{Name: name, Class: n.class})
	}
	return &n.Symbols[number]
}

// analyser reads a text line by line. It needs no parse, since a line's first word decides what the others are.
type analyser struct {
	setCreates bool
	tokens     []sdk.Token

	instructions, variables, labels, macros namespace
	others                                  namespace // MAIN and the meanings of '$', which are never offered

	comment   []string   // the lines of comment directly above the current one
	enclosing *namespace // of the macro or MAIN that the current line lies in
	enclosed  string     // its name
}

// Analyse says what a text means, whatever its errors. With setCreates, a SET creates its variable.
func Analyse(text string, setCreates bool) sdk.Analysis {
	return AnalyseEntry(text, setCreates, nil, &Entries{})
}

// AnalyseEntry is [Analyse] for an entry of a REPL, which may use these variables and the names of earlier entries.
func AnalyseEntry(text string, setCreates bool, variables []string, earlier *Entries) sdk.Analysis {
	a := analyseLines(text, setCreates)
	a.addEarlier(variables, earlier)
	return sdk.Analysis{Tokens: a.tokens, Scopes: []sdk.Scope{a.instructions.Scope, a.variables.Scope, a.labels.Scope, a.macros.Scope, a.others.Scope}}
}

func analyseLines(text string, setCreates bool) *analyser {
	a := &analyser{setCreates: setCreates}
	a.variables.class, a.labels.class, a.macros.class = sdk.ClassVariable, sdk.ClassLabel, sdk.ClassFunction
	for op := range Op(len(forms)) {
		symbol := a.instructions.symbol(op.String())
		symbol.Signature, symbol.Help = usage(op), help[op]
	}
	offset := 0
	for line := range strings.SplitSeq(text, "\n") {
		a.line(line, offset)
		offset += len(line) + 1
	}
	// A name without a definition is a slip, or is still being typed.
	for _, names := range []*namespace{&a.variables, &a.labels, &a.macros} {
		names.Symbols = slices.DeleteFunc(names.Symbols, func(s sdk.Symbol) bool { return s.Definitions == nil })
	}
	return a
}

func (w word) span() sdk.Span { return sdk.Span{Start: int(w.at), End: int(w.at) + len(w.text)} }

func (a *analyser) line(line string, offset int) {
	code, comment, hasComment := strings.Cut(line, "//")
	comment = strings.TrimSpace(strings.TrimLeft(comment, "/"))
	whole := sdk.Span{Start: offset, End: offset + len(code)}
	words := appendWords(nil, code, offset)
	if hasComment {
		a.comment = append(a.comment, comment)
	}
	if len(words) > 0 {
		a.instruction(words, whole)
	} else {
		a.instructions.Offered = append(a.instructions.Offered, whole)
	}
	if len(words) > 0 || !hasComment {
		a.comment = nil
	}
	if hasComment {
		a.tokens = append(a.tokens, sdk.Token{Span: sdk.Span{Start: whole.End, End: offset + len(line)}, Class: sdk.ClassComment})
	}
}

// instruction reads the words of a line, whose code with its blanks is whole.
func (a *analyser) instruction(words []word, whole sdk.Span) {
	first := words[0].span()
	a.tokens = append(a.tokens, sdk.Token{Span: first, Class: sdk.ClassKeyword})
	a.instructions.Offered = append(a.instructions.Offered, sdk.Span{Start: whole.Start, End: first.End})
	op, isKnown := opNamed(words[0].text)
	if !isKnown {
		return
	}
	instruction := &a.instructions.Symbols[op]
	instruction.References = append(instruction.References, first)

	for i, role := range forms[op].roles {
		if role == 0 || i >= len(words) {
			break
		}
		place := sdk.Span{Start: words[i].span().End + 1, End: whole.End}
		if i+1 < len(words) {
			place.End = words[i+1].span().End
			a.operand(op, role, words[i+1], words)
		}
		if names := a.namespaceOf(role); names != nil && role != NewLabel && role != NewMacro && place.Start <= place.End {
			names.Offered = append(names.Offered, place)
		}
	}
	a.extendOutline(op, words)
}

func (a *analyser) namespaceOf(role Role) *namespace {
	switch role {
	case Variable:
		return &a.variables
	case Target, NewLabel:
		return &a.labels
	case Callee, NewMacro:
		return &a.macros
	}
	return nil
}

func (a *analyser) operand(op Op, role Role, w word, line []word) {
	token, names := sdk.Token{Span: w.span(), Class: sdk.ClassNumber}, a.namespaceOf(role)
	switch {
	case w.text == "$":
		token.Class = sdk.ClassOperator
		popped := a.others.symbol(helpForPopped(op, role))
		popped.Help, popped.References = popped.Name, append(popped.References, token.Span)
	case names == nil:
	default:
		token.Class = names.class
		symbol := names.symbol(w.text)
		if role == NewLabel || role == NewMacro || op == Def || op == Set && a.setCreates && symbol.Definitions == nil {
			a.define(symbol, token.Span, line)
		} else {
			symbol.References = append(symbol.References, token.Span)
		}
	}
	a.tokens = append(a.tokens, token)
}

// define records a definition. The first gives the symbol its line as the signature, and its comments as help.
func (a *analyser) define(symbol *sdk.Symbol, name sdk.Span, line []word) {
	if symbol.Definitions = append(symbol.Definitions, name); len(symbol.Definitions) > 1 {
		return
	}
	var spelling []string
	for _, w := range line {
		spelling = append(spelling, w.text)
	}
	symbol.Signature, symbol.Help = strings.Join(spelling, " "), strings.Join(a.comment, "\n")
	symbol.Extent = sdk.Span{Start: int(line[0].at), End: line[len(line)-1].span().End}
}

// extendOutline lets a macro reach to its last END, and MAIN to the last instruction.
func (a *analyser) extendOutline(op Op, line []word) {
	switch {
	case op == Macro && len(line) > 1:
		a.enclosing, a.enclosed = &a.macros, line[1].text
	case op == Main:
		a.enclosing, a.enclosed = &a.others, op.String()
		main := a.others.symbol(a.enclosed)
		main.Class = sdk.ClassFunction
		a.define(main, line[0].span(), line)
	case op == End && a.enclosing != nil, a.enclosing == &a.others:
		a.enclosing.symbol(a.enclosed).Extent.End = line[len(line)-1].span().End
	}
}

package opp

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/sdk"
)

// ownWords describes OPP's directives and predefined macros, by the character after their "##".
var ownWords = [...]struct {
	sign       byte
	form, help string
}{
	{':', "##:NAME(a,b) BODY", "Defines a macro. The parameters may be left out."},
	{'-', "##-NAME", "Undefines a macro."},
	{'~', "##~A|~B", "Opens a block, which is dropped if both sides hold. A side is a name, which holds if it is defined, or a condition in parentheses."},
	{'@', "##@", "Ends the block and opens its opposite, or with a condition opens another."},
	{'.', "##.", "Ends the block."},
	{'<', `##<lib/util\.opp.`, "Includes a file. A dot ends the path."},
	{'i', "##i", "Becomes 1i."},
	{'_', "##_", "Becomes the number of the line, minus 5."},
	{'$', "##$", "Becomes the next pseudo-random number."},
	{'{', "##{", "Becomes the number of '{' written so far."},
	{'}', "##}", "Becomes the number of '}' written so far, modulo 5."},
}

// readFile finds the tokens and the names in all of a file that was not copied to the output.
func (a *analyser) readFile(number int) {
	fates := a.files[number].fates
	for start, end := 0, 0; start < len(fates) && a.ctx.Err() == nil; start = end {
		for end < len(fates) && fates[end] == fates[start] {
			end++
		}
		switch span := (sdk.Span{File: number, Start: start, End: end}); fates[start] {
		case dropped:
			a.painting.paint(span, sdk.ClassComment)
		case replaced:
			a.readCode(span, nil)
		case inDirective:
			a.readDirective(span)
		}
	}
}

// readCode reads the language's text with macros in it. Parameters are those of the macro whose body it is.
func (a *analyser) readCode(code sdk.Span, parameters map[string]int) {
	text := a.text(code)
	if code.File == 0 {
		for _, token := range a.language(text).Tokens {
			a.painting.paint(within(code, token.Start, token.End-token.Start), token.Class)
		}
	}
	for at, wordEnd := 0, 0; at < len(text); {
		word := ""
		if at >= wordEnd {
			word = leadingWord(text[at:])
			wordEnd = at + len(word)
		}
		_, length := utf8.DecodeRuneInString(text[at:])
		if _, isParameter := parameters[word]; isParameter && word != "" {
			a.painting.paint(within(code, at, len(word)), sdk.ClassVariable)
			length = len(word)
		} else if m, _ := a.everDefined.match(text[at:], word, nil); m != nil {
			a.mention(within(code, at, len(m.name)))
			length = len(m.name)
		} else if startsPredefined(text[at:]) {
			a.ownWord(within(code, at, predefinedLength), sdk.ClassMacro)
			length = predefinedLength
		} else if text[at] == '#' {
			_, operator := leadingOperator(text[at:], parameters != nil)
			a.painting.paint(within(code, at, operator), sdk.ClassVariable)
			length = max(operator, 1)
		}
		at += length
	}
}

// mention records the name of a macro, which need not be defined anywhere.
func (a *analyser) mention(name sdk.Span) {
	a.painting.paint(name, sdk.ClassMacro)
	if number, isKnown := a.macroNumbers[a.text(name)]; isKnown && !slices.Contains(a.macroSymbols[number].Definitions, name) {
		a.macroSymbols[number].References = append(a.macroSymbols[number].References, name)
	}
}

// ownWord records "##" and the sign after it.
func (a *analyser) ownWord(span sdk.Span, class sdk.Class) {
	for _, word := range ownWords {
		if word.sign == a.text(span)[len(directiveMark)] {
			a.painting.paint(span, class)
			a.refer(sdk.Symbol{Name: a.text(span), Class: class, Signature: word.form, Help: word.help}, span)
		}
	}
}

// refer adds a reference to one of OPP's own symbols, which its signature tells from the others.
func (a *analyser) refer(symbol sdk.Symbol, at sdk.Span) {
	number, isKnown := a.ownNumbers[symbol.Signature]
	if !isKnown {
		number, a.ownNumbers[symbol.Signature] = len(a.ownSymbols), len(a.ownSymbols)
		a.ownSymbols = append(a.ownSymbols, symbol)
	}
	a.ownSymbols[number].References = append(a.ownSymbols[number].References, at)
}

func (a *analyser) readDirective(whole sdk.Span) {
	const headLength = len(directiveMark) + 1
	text := strings.TrimLeftFunc(a.text(whole), unicode.IsSpace)
	whole.Start = whole.End - len(text)
	if text = strings.TrimRightFunc(text, unicode.IsSpace); len(text) < headLength || startsPredefined(text) {
		return
	}
	a.ownWord(within(whole, 0, headLength), sdk.ClassKeyword)
	switch operand := within(whole, headLength, len(text)-headLength); text[headLength-1] {
	case ':':
		a.readDefinition(operand)
	case '<':
		a.readInclude(operand)
	case '-':
		name := strings.TrimSpace(a.text(operand))
		a.mention(sdk.Span{File: operand.File, Start: operand.End - len(name), End: operand.End})
	case '~', '@':
		a.readCondition(operand)
	}
}

func (a *analyser) readDefinition(definition sdk.Span) {
	text := a.text(definition)
	m, err := parseDefinition(text)
	if err != nil {
		return
	}
	a.painting.paint(within(definition, 0, len(m.name)), sdk.ClassMacro)
	var parameters map[string]int
	if list, isDeclared := strings.CutPrefix(text[len(m.name):], "("); isDeclared {
		list, _, _ = strings.Cut(list, ")")
		parameters = parseParameters(list)
	}
	definition.Start += len(m.name)
	a.readCode(definition, parameters)
}

func (a *analyser) readCondition(condition sdk.Span) {
	text := a.text(condition)
	a.painting.paint(condition, sdk.ClassOperator)
	for at := 0; at < len(text); {
		length := strings.IndexFunc(text[at:]+" ", endsConditionName)
		if length == 0 || text[at] == '~' {
			_, length = utf8.DecodeRuneInString(text[at:])
		} else {
			a.mention(within(condition, at, length))
		}
		at += length
	}
}

func (a *analyser) readInclude(operand sdk.Span) {
	a.painting.paint(operand, sdk.ClassModule)
	path, isWhole := unescapePath(a.text(operand))
	if !isWhole {
		return
	}
	source, err := a.find(path, a.files[operand.File].Name)
	if err != nil {
		return
	}
	start := sdk.Span{File: a.fileOf(source)}
	a.refer(sdk.Symbol{Name: filepath.Base(source.Name), Class: sdk.ClassModule, Signature: source.Name, Definitions: []sdk.Span{start}}, operand)
}

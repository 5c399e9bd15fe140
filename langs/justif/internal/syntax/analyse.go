package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// signs describes each sign by its role. In a form, C is a cell, X a cell or a number, and V an X or a call.
var signs = [...]struct {
	class      sdk.Class
	form, help string
}{
	roleCell:        {sdk.ClassOperator, ".X", "The cell with the address X."},
	roleCharacter:   {sdk.ClassOperator, "C!X", "Character X, counted from 0, of the string in the cell."},
	roleStore:       {sdk.ClassOperator, "C=V", "Stores a number or a string in the cell."},
	roleAdd:         {sdk.ClassOperator, "C+V", "Adds V to the cell."},
	roleSubtract:    {sdk.ClassOperator, "C-V", "Subtracts V from the cell."},
	roleMultiply:    {sdk.ClassOperator, "C*V", "Multiplies the cell by V."},
	roleDivide:      {sdk.ClassOperator, "C/V", "Divides the cell by V, and truncates toward zero."},
	roleLess:        {sdk.ClassOperator, "+C=V", "Is 1 if the cell is less than V, else 0."},
	roleEqual:       {sdk.ClassOperator, "-C=V", "Is 1 if the cell is equal to V, else 0."},
	roleGreater:     {sdk.ClassOperator, "*C=V", "Is 1 if the cell is greater than V, else 0."},
	roleUnequal:     {sdk.ClassOperator, "/C=V", "Is 1 if the cell is not equal to V, else 0."},
	roleCompareWith: {sdk.ClassOperator, "+C=V  -C=V  *C=V  /C=V", "Part of a comparison: less, equal, greater or unequal."},
	roleIndexTest:   {sdk.ClassOperator, "~X", "Is 1 if the program was called with the index X, else 0. A run starts with index 1."},
	roleCall:        {sdk.ClassOperator, "=X", "Calls the whole program with the index X, and has its value."},
	roleThen:        {sdk.ClassKeyword, "CONDITION ? LIST : LIST", "Runs the first list unless the condition is 0, else the second."},
	roleElse:        {sdk.ClassKeyword, "CONDITION ? LIST : LIST", "Starts the else branch, which takes all that follows."},
	roleComma:       {sdk.ClassOperator, "INSTRUCTION, INSTRUCTION", "Joins instructions into a list, which has the value of its last."},
	rolePrintNumber: {sdk.ClassKeyword, "!X", "Prints a number and a newline."},
	rolePrintText:   {sdk.ClassKeyword, ">X", "Prints a character, or a whole string."},
	roleRead:        {sdk.ClassKeyword, "<C", "Reads one character into the cell, or -1 at the end of input."},
}

// numbered is the symbols that numbers name: the cells, or the indexes.
type numbered struct {
	sdk.Scope
	kind   string
	class  sdk.Class
	places map[int64]int // in Symbols
}

// place returns where the symbol of a number stands, which may be new.
func (n *numbered) place(number int64) int {
	if _, isKnown := n.places[number]; !isKnown {
		name := strconv.FormatInt(number, 10)
		n.places[number] = len(n.Symbols)
		n.Symbols = append(n.Symbols, sdk.Symbol{Name: name, Class: n.class, Signature: n.kind + " " + name})
	}
	return n.places[number]
}

// scopes offers only the numbers that have a definition. Any other may be the start of one that is being typed.
func (n *numbered) scopes() []sdk.Scope {
	defined, undefined := sdk.Scope{Offered: n.Offered}, sdk.Scope{}
	for _, symbol := range n.Symbols {
		if symbol.Definitions != nil {
			defined.Symbols = append(defined.Symbols, symbol)
		} else {
			undefined.Symbols = append(undefined.Symbols, symbol)
		}
	}
	return []sdk.Scope{defined, undefined}
}

type analyser struct {
	text           string
	tokens         []sdk.Token
	signs          [len(signs)]sdk.Symbol
	cells, indexes numbered

	recent  [3]lexeme // the last three that are code, the latest first
	comment lexeme    // the last one
	tested  int       // the index whose first test is the last instruction, or -1
	open    []int     // for each '?' that awaits its ':', what tested was
}

// Analyse says what a text means, whatever its errors. An index is defined where it is tested, and a cell
// where it is first given a value.
func Analyse(text string) sdk.Analysis {
	a := analyser{
		text:    text,
		cells:   numbered{kind: "cell", class: sdk.ClassVariable, places: map[int64]int{}},
		indexes: numbered{kind: "index", class: sdk.ClassFunction, places: map[int64]int{}},
		recent:  [3]lexeme{{role: roleComma}},
		tested:  -1,
	}
	for i, sign := range signs {
		a.signs[i] = sdk.Symbol{Class: sign.class, Signature: sign.form, Help: sign.help}
	}
	for next := range lexemes(text) {
		a.read(next)
	}
	return sdk.Analysis{Tokens: a.tokens, Scopes: slices.Concat(a.cells.scopes(), a.indexes.scopes(), []sdk.Scope{{Symbols: a.signs[roleCell:]}})}
}

func (l lexeme) span() sdk.Span { return sdk.Span{Start: l.start, End: l.end} }

func (a *analyser) read(next lexeme) {
	token := sdk.Token{Span: next.span()}
	switch next.role {
	case roleStray:
		return
	case roleComment:
		a.tokens, a.comment = append(a.tokens, sdk.Token{Span: next.span(), Class: sdk.ClassComment}), next
		return
	case roleString:
		token.Class = sdk.ClassString
	case roleNumber:
		token.Class = a.number(next)
		if !isDigit(rune(a.text[next.start])) {
			token.Expansion = strconv.FormatInt(next.value, 10)
		}
	default:
		token.Class = a.sign(next)
	}
	a.tokens = append(a.tokens, token)
	a.recent = [3]lexeme{next, a.recent[0], a.recent[1]}
}

// namedBy returns what a number after a sign names, if anything.
func (a *analyser) namedBy(sign role) *numbered {
	switch sign {
	case roleCell:
		return &a.cells
	case roleIndexTest, roleCall:
		return &a.indexes
	}
	return nil
}

func (a *analyser) number(number lexeme) sdk.Class {
	sign := a.recent[0]
	names := a.namedBy(sign.role)
	if names == nil {
		return sdk.ClassNumber
	}
	names.Offered[len(names.Offered)-1].End = number.end
	place := names.place(number.value)
	symbol := &names.Symbols[place]
	switch isRead := sign.role == roleCell && a.recent[1].role == roleRead; {
	case symbol.Definitions == nil && sign.role == roleIndexTest:
		a.define(symbol, sign, number)
		a.tested = place
	case symbol.Definitions == nil && isRead:
		a.define(symbol, a.recent[1], number)
	case sign.role == roleIndexTest:
		symbol.Definitions = append(symbol.Definitions, number.span())
	default:
		symbol.References = append(symbol.References, number.span())
	}
	return names.class
}

// define records the first definition of a symbol, in an instruction that starts with first. The last line of
// a comment directly before that is its help.
func (a *analyser) define(symbol *sdk.Symbol, first, number lexeme) {
	symbol.Definitions = []sdk.Span{number.span()}
	if symbol.Class == sdk.ClassFunction {
		symbol.Extent = sdk.Span{Start: first.start, End: number.end}
	}
	if a.comment.end > first.start {
		return
	}
	if gap := a.text[a.comment.end:first.start]; strings.TrimLeft(gap, " \t\n") == "" && strings.Count(gap, "\n") <= 1 {
		words := a.text[a.comment.start:a.comment.end]
		symbol.Help = strings.TrimSpace(words[strings.LastIndexByte(words, '\n')+1:])
	}
}

func (a *analyser) sign(sign lexeme) sdk.Class {
	symbol := &a.signs[sign.role]
	symbol.References = append(symbol.References, sign.span())
	if names := a.namedBy(sign.role); names != nil {
		names.Offered = append(names.Offered, sdk.Span{Start: sign.end, End: sign.end})
	}
	switch last := len(a.open) - 1; {
	case sign.role == roleStore && a.recent[0].role == roleNumber && a.recent[2].role.endsInstruction():
		if cell := &a.cells.Symbols[a.cells.place(a.recent[0].value)]; cell.Definitions == nil {
			cell.References = cell.References[:len(cell.References)-1]
			a.define(cell, a.recent[1], a.recent[0])
		}
	case sign.role == roleThen:
		a.open = append(a.open, a.tested)
	case sign.role == roleElse && last >= 0:
		if place := a.open[last]; place >= 0 {
			a.indexes.Symbols[place].Extent.End = sign.end
		}
		a.open = a.open[:last]
	}
	a.tested = -1
	return symbol.Class
}

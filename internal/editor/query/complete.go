package query

import (
	"slices"
	"strings"
	"unicode"

	"github.com/esorun/esorun/sdk"
)

// Complete returns the symbols that may stand at an offset, by name. Typed is the start of a name that
// stands before the offset: each symbol begins with it in some letter case, and would replace it.
func (d *Document) Complete(offset int) (typed sdk.Span, symbols []sdk.Symbol) {
	text := d.files[0].Text
	offset = min(max(offset, 0), len(text))
	scopes := d.scopes
	start, isInProse := d.startOfName(offset)
	for i, scope := range d.scopes {
		for _, span := range scope.Offered {
			if scope.Exclusive && touches(span, offset) && d.isValid(span) {
				scopes, start, isInProse = d.scopes[i:i+1], span.Start, false
			}
		}
	}
	typed = sdk.Span{Start: start, End: offset}

	prefix, isListed := strings.ToLower(text[typed.Start:offset]), map[string]bool{}
	for _, scope := range slices.Backward(scopes) {
		if !slices.ContainsFunc(scope.Offered, func(span sdk.Span) bool { return touches(span, offset) }) {
			continue
		}
		for _, symbol := range scope.Symbols {
			fits := strings.HasPrefix(strings.ToLower(symbol.Name), prefix) && (!isInProse || symbol.Class == sdk.ClassMacro)
			if fits && symbol.Name != "" && !isListed[symbol.Name] && !isOnlyNamedAt(symbol, typed) {
				symbols, isListed[symbol.Name] = append(symbols, symbol), true
			}
		}
	}
	slices.SortFunc(symbols, func(a, b sdk.Symbol) int { return strings.Compare(a.Name, b.Name) })
	return typed, symbols
}

// startOfName returns where the name before an offset begins, and whether that is in a comment or a string.
func (d *Document) startOfName(offset int) (start int, isInProse bool) {
	start = len(strings.TrimRightFunc(d.files[0].Text[:offset], isWordCharacter))
	if token, found := d.tokenAt(offset - 1); found {
		switch token.Class {
		case sdk.ClassComment, sdk.ClassString:
			isInProse = true
		case sdk.ClassOperator, sdk.ClassNumber:
		default:
			start = token.Start
		}
	}
	return min(start, d.startOfPhrase(offset)), isInProse
}

// startOfPhrase returns where a macro's name of several words has been begun, such as "Ook! Ook?", or else the
// offset. Until it is whole, such a name is a comment.
func (d *Document) startOfPhrase(offset int) int {
	text := d.files[0].Text[:offset]
	token, found := d.tokenAt(len(strings.TrimRight(text, " ")) - 1)
	if !found || token.Class != sdk.ClassComment {
		return offset
	}
	start := max(token.Start, strings.LastIndexByte(text, '\n')+1)
	for _, scope := range d.scopes {
		for _, symbol := range scope.Symbols {
			if symbol.Class == sdk.ClassMacro && strings.HasPrefix(symbol.Name, text[start:]) {
				return start
			}
		}
	}
	return offset
}

func isWordCharacter(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// isOnlyNamedAt reports whether a symbol exists only because the half-typed name defines it.
func isOnlyNamedAt(symbol sdk.Symbol, typed sdk.Span) bool {
	return len(symbol.References) == 0 && len(symbol.Definitions) == 1 && typed.Start < typed.End && encloses(symbol.Definitions[0], typed)
}

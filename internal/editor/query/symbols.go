package query

import (
	"cmp"
	"slices"

	"github.com/esorun/esorun/sdk"
)

// symbolAt returns the symbol that the text names at an offset, and where. A cursor just after a name is on
// that name, unless a token starts there.
func (d *Document) symbolAt(offset int) (found *sdk.Symbol, at sdk.Span) {
	isBetter := func(span sdk.Span) bool {
		if isInside := offset < span.End; isInside != (offset < at.End) {
			return isInside
		}
		return span.End-span.Start < at.End-at.Start
	}
	_, isOnToken := d.tokenAt(offset)
	for _, scope := range d.scopes {
		for i, symbol := range scope.Symbols {
			for _, spans := range [][]sdk.Span{symbol.Definitions, symbol.References} {
				for _, span := range spans {
					if touches(span, offset) && (offset < span.End || !isOnToken && span.Start < offset) && (found == nil || isBetter(span)) {
						found, at = &scope.Symbols[i], span
					}
				}
			}
		}
	}
	return found, at
}

// touches reports whether an offset of the program's own text lies in a span or at its end.
func touches(span sdk.Span, offset int) bool {
	return span.File == 0 && span.Start <= offset && offset <= span.End
}

// Hover is what there is to say about a piece of the text. Any of its strings may be empty.
type Hover struct {
	sdk.Span
	Signature string // code
	Help      string // plain text
	Expansion string // code: what takes the place of this piece
}

// Hover describes what stands at an offset, if there is anything to say.
func (d *Document) Hover(offset int) (Hover, bool) {
	var hover Hover
	if symbol, at := d.symbolAt(offset); symbol != nil {
		hover = Hover{Span: at, Signature: symbol.Signature, Help: symbol.Help}
		offset = min(offset, at.End-1)
	}
	if token, _ := d.tokenAt(offset); token.Expansion != "" {
		if hover == (Hover{}) {
			hover.Span = token.Span
		}
		hover.Expansion = token.Expansion
	}
	return hover, hover != Hover{Span: hover.Span}
}

// Definitions returns where the symbol at an offset is defined.
func (d *Document) Definitions(offset int) []sdk.Span {
	symbol, _ := d.symbolAt(offset)
	if symbol == nil {
		return nil
	}
	return inOrder(symbol.Definitions)
}

// References returns where the symbol at an offset is used, and if asked also where it is defined.
func (d *Document) References(offset int, withDefinitions bool) []sdk.Span {
	switch symbol, _ := d.symbolAt(offset); {
	case symbol == nil:
		return nil
	case withDefinitions:
		return inOrder(symbol.Definitions, symbol.References)
	default:
		return inOrder(symbol.References)
	}
}

// ReferencesTo is [Document.References] for a symbol that is defined in an included file. It finds none if that
// file had another text when it was read.
func (d *Document) ReferencesTo(included sdk.Source, definition sdk.Span) []sdk.Span {
	definition.File = slices.IndexFunc(d.files, func(file sdk.Source) bool { return file.Name == included.Name && file.Text == included.Text })
	var references [][]sdk.Span
	for _, scope := range d.scopes {
		for _, symbol := range scope.Symbols {
			if slices.Contains(symbol.Definitions, definition) {
				references = append(references, symbol.References)
			}
		}
	}
	return inOrder(references...)
}

// inOrder lists each span once. A macro can name a symbol several times in one place.
func inOrder(lists ...[]sdk.Span) []sdk.Span {
	spans := slices.Concat(lists...)
	slices.SortFunc(spans, func(a, b sdk.Span) int { return cmp.Or(a.File-b.File, a.Start-b.Start, b.End-a.End) })
	return slices.Compact(spans)
}

// Heading is an entry of the outline: a symbol, and those defined within it. Its extent encloses its first
// definition.
type Heading struct {
	sdk.Symbol
	Children []Heading
}

// Outline returns the symbols that the program's own text defines, in its order.
func (d *Document) Outline() []Heading {
	var symbols []sdk.Symbol
	for _, scope := range d.scopes {
		for _, symbol := range scope.Symbols {
			isOwn := symbol.Extent.File == 0 && symbol.Extent.Start < symbol.Extent.End && d.isValid(symbol.Extent)
			if isOwn && symbol.Name != "" && len(symbol.Definitions) > 0 && encloses(symbol.Extent, symbol.Definitions[0]) {
				symbols = append(symbols, symbol)
			}
		}
	}
	slices.SortStableFunc(symbols, func(a, b sdk.Symbol) int { return cmp.Or(a.Extent.Start-b.Extent.Start, b.Extent.End-a.Extent.End) })
	return nest(symbols, 0)
}

// maxOutlineDepth keeps an outline within the nesting that clients can decode. Deeper symbols become siblings.
const maxOutlineDepth = 32

// nest makes a tree of symbols that are sorted by their extents.
func nest(symbols []sdk.Symbol, depth int) []Heading {
	var headings []Heading
	for len(symbols) > 0 {
		parent, end := symbols[0], 1
		for depth < maxOutlineDepth && end < len(symbols) && encloses(parent.Extent, symbols[end].Extent) && parent.Extent != symbols[end].Extent {
			end++
		}
		headings = append(headings, Heading{Symbol: parent, Children: nest(symbols[1:end], depth+1)})
		symbols = symbols[end:]
	}
	return headings
}

func encloses(outer, inner sdk.Span) bool {
	return outer.File == inner.File && outer.Start <= inner.Start && inner.End <= outer.End
}

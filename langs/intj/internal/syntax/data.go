package syntax

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// data reads a bracket as one literal if it is JSON5, which takes no words for its parts.
func (p *parser) data() bool {
	start := p.offset
	if len(p.notData) > 0 && p.notData[0] == start {
		p.notData = p.notData[1:]
		return false
	}
	failure := value.Catch(func() { p.addLiteral(start, p.decode(len(p.closers))) })
	if failure == nil {
		return true
	}
	if failure.Err.Kind != sdk.SyntaxError {
		failure.Raise()
	}
	p.offset, p.notData = start, slices.Clone(p.brackets[1:])
	return false
}

// foldLiterals makes one literal of a bracket that holds only literals in a form that JSON5 lacks, such
// as [1 2 3].
func (p *parser) foldLiterals(bracket *Word) {
	items := value.Make[value.Value](p.heap.Meter, len(bracket.Body))
	for _, word := range bracket.Body {
		item, isData := word.Value, word.Kind == Literal
		if word.Kind == Name && !p.noKeywords {
			item, isData = keywordValue(word.Text)
		}
		if !isData {
			return
		}
		items = append(items, item)
	}
	var literal value.Value
	if bracket.Kind == Array {
		literal = p.heap.AdoptArray(items).Value()
	} else if failure := value.Catch(func() { literal = p.heap.ObjectOfPairs(items).Value() }); failure != nil {
		if !failure.Catchable {
			failure.Raise()
		}
		return // It is for the run to report, if it gets here.
	}
	p.heap.Refund(blockBytes + value.SizeOf[Word](len(items)))
	*bracket = Word{Kind: Literal, At: bracket.At, Value: literal}
}

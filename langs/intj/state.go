package intj

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// The lengths at which a preview, and the detail that the REPL shows, take no further item.
const (
	previewBytes = 50
	detailBytes  = 1000
)

// stateOf returns the views of a stack, whose top is last, and of bindings, whose nearest is first.
func stateOf(values []value.Value, bindings iter.Seq2[string, value.Value]) sdk.State {
	stack := sdk.View{Shape: sdk.ShapeStack, Title: "stack", Omitted: int64(max(len(values)-sdk.MaxSlots, 0))}
	for index := int64(len(values)) - 1; index >= stack.Omitted; index-- {
		stack.Slots = append(stack.Slots, sdk.Slot{Index: index, Value: preview(values[index])})
	}
	names := sdk.View{Shape: sdk.ShapeNames, Title: "bindings"}
	for name, bound := range bindings {
		if len(names.Slots) == sdk.MaxSlots {
			names.Omitted++
		} else {
			names.Slots = append(names.Slots, sdk.Slot{Name: value.Shorten(name), Value: preview(bound)})
		}
	}
	slices.Reverse(names.Slots) // Into the order in which they were bound.
	return sdk.State{stack, names}
}

// preview writes the start of a value. Unlike printing, it spends none of the program's steps or memory, and
// ends for a value that contains itself.
func preview(v value.Value) string {
	p := previewer{limit: previewBytes, shorten: value.Shorten}
	p.value(v)
	return p.String()
}

// detail is a [preview] of a dozen rows.
func detail(v value.Value) string {
	p := previewer{limit: detailBytes, shorten: func(text string) string {
		if len(text) <= detailBytes {
			return text
		}
		return strings.ToValidUTF8(text[:detailBytes], "") + "..."
	}}
	p.value(v)
	return p.String()
}

type previewer struct {
	strings.Builder
	limit   int
	shorten func(text string) string
}

func (p *previewer) value(v value.Value) {
	switch kind := v.Kind(); kind {
	case value.KindNumber:
		p.Write(syntax.AppendNumber(nil, v.Number()))
	case value.KindNull:
		p.WriteString("null")
	case value.KindBoolean:
		p.WriteString(strconv.FormatBool(v.IsTrue()))
	case value.KindString:
		p.text(v.AsString().Text())
	case value.KindSymbol:
		p.text(v.AsString().Text())
		p.WriteString(":")
	case value.KindArray:
		array := v.AsArray()
		p.items("[", "]", array.Len(), func(i int) { p.value(array.At(i)) })
	case value.KindObject:
		p.object(v.AsObject())
	default:
		p.WriteString("<" + kind.String() + ">")
	}
}

func (p *previewer) object(object *value.Object) {
	var keys []string
	for key := range object.All() {
		if len(keys) == p.limit { // Each takes more than a byte.
			break
		}
		keys = append(keys, key)
	}
	p.items("{", "}", object.Len(), func(i int) {
		member, _ := object.Get(keys[i])
		p.text(keys[i])
		p.WriteString(": ")
		p.value(member)
	})
}

func (p *previewer) text(text string) {
	shown := p.shorten(text)
	p.WriteString(strconv.Quote(shown))
	if shown != text {
		fmt.Fprintf(p, " (%d bytes)", len(text))
	}
}

func (p *previewer) items(opener, closer string, count int, write func(int)) {
	p.WriteString(opener)
	for i := range count {
		if i > 0 {
			p.WriteString(", ")
		}
		if p.Len() >= p.limit {
			fmt.Fprintf(p, "... %d more", count-i)
			break
		}
		write(i)
	}
	p.WriteString(closer)
}

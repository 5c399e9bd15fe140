package intj

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/debug/indexrange"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// The lengths at which a preview, and the detail that the REPL shows, take no further item.
const (
	previewBytes = 50
	detailBytes  = 1000
)

// stateOf returns the views of a stack, whose top is last, and of bindings, whose nearest is first. The paths into
// the stack start at a root.
func stateOf(values []value.Value, bindings iter.Seq2[string, value.Value], stackRoot string) sdk.State {
	top := indexrange.All(stackRoot)
	top.IsDownward = true
	stack := stackView(values, top)
	stack.Title = stackName

	names := sdk.View{Shape: sdk.ShapeNames, Title: "bindings"}
	for name, bound := range bindings {
		if len(names.Slots) == sdk.MaxSlots {
			names.Omitted++
			continue
		}
		slot := slotOf(bound, name)
		slot.Name = value.Shorten(name)
		names.Slots = append(names.Slots, slot)
	}
	slices.Reverse(names.Slots) // Into the order in which they were bound.
	return sdk.State{stack, names}
}

func slotOf(v value.Value, path string) sdk.Slot {
	return sdk.Slot{Value: preview(v), Path: path, Members: int64(memberCount(v))}
}

func memberCount(v value.Value) int {
	switch v.Kind() {
	case value.KindArray:
		return v.AsArray().Len()
	case value.KindObject:
		return v.AsObject().Len()
	}
	return 0
}

// page returns the first of the wanted indexes below a length, with a view that lacks only their slots.
func page(wanted indexrange.Range, length int) ([]int64, sdk.View) {
	wanted.First, wanted.Last = max(wanted.First, 0), min(wanted.Last, int64(length)-1)
	indexes, rest := wanted.Page()
	return indexes, sdk.View{Rest: rest, Omitted: max(wanted.Last-wanted.First+1, 0) - int64(len(indexes))}
}

func stackView(values []value.Value, wanted indexrange.Range) sdk.View {
	indexes, view := page(wanted, len(values))
	view.Shape = sdk.ShapeStack
	for _, index := range slices.Backward(indexes) {
		slot := slotOf(values[index], wanted.Name(index))
		slot.Index = index
		view.Slots = append(view.Slots, slot)
	}
	return view
}

// membersView shows some items of an array, or some members of an object by their order.
func membersView(v value.Value, wanted indexrange.Range) sdk.View {
	indexes, view := page(wanted, memberCount(v))
	if array := v.AsArray(); array != nil {
		view.Shape = sdk.ShapeCells
		for _, index := range indexes {
			slot := slotOf(array.At(int(index)), wanted.Name(index))
			slot.Index = index
			view.Slots = append(view.Slots, slot)
		}
		return view
	}
	var index int64
	for key, member := range v.AsObject().All() {
		if len(view.Slots) == len(indexes) {
			break
		}
		if index++; index > indexes[0] {
			slot := slotOf(member, wanted.Container+pathStep{key: key}.String())
			slot.Name = value.Shorten(key)
			view.Slots = append(view.Slots, slot)
		}
	}
	return view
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
		digits, _ := v.Digits()
		p.WriteString(cmp.Or(p.shorten(digits), string(syntax.AppendNumber(nil, v.Number()))))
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

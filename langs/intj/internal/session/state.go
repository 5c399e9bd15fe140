package session

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/json5"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// sketchBytes is the length at which a sketch takes no further item.
const sketchBytes = 50

// State returns the stack, and the names that the entries have bound.
func (s *Session) State() sdk.State { return stateOf(s.Stack(), s.Bindings()) }

func stateOf(values []value.Value, bindings iter.Seq2[string, value.Value]) sdk.State {
	stack := sdk.View{Shape: sdk.ShapeStack, Title: "stack", Omitted: int64(max(len(values)-sdk.MaxSlots, 0))}
	for index := int64(len(values)) - 1; index >= stack.Omitted; index-- {
		stack.Slots = append(stack.Slots, sdk.Slot{Index: index, Value: sketch(values[index])})
	}
	names := sdk.View{Shape: sdk.ShapeNames, Title: "bindings"}
	for name, bound := range bindings {
		if len(names.Slots) == sdk.MaxSlots {
			names.Omitted++
		} else {
			names.Slots = append(names.Slots, sdk.Slot{Name: fault.Shorten(name), Value: sketch(bound)})
		}
	}
	slices.Reverse(names.Slots) // Into the order in which they were bound.
	return sdk.State{stack, names}
}

// sketch writes the start of a value. Unlike printing, it spends none of the program's steps or memory, and
// ends for a value that contains itself.
func sketch(v value.Value) string {
	var s sketcher
	s.value(v)
	return s.String()
}

type sketcher struct{ strings.Builder }

func (s *sketcher) value(v value.Value) {
	switch kind := v.Kind(); kind {
	case value.KindNumber:
		s.Write(json5.AppendNumber(nil, v.Number()))
	case value.KindNull:
		s.WriteString("null")
	case value.KindBoolean:
		s.WriteString(strconv.FormatBool(v.IsTrue()))
	case value.KindString:
		s.text(v.AsString().Text())
	case value.KindSymbol:
		s.text(v.AsString().Text())
		s.WriteString(":")
	case value.KindArray:
		array := v.AsArray()
		s.items("[", "]", array.Len(), func(i int) { s.value(array.At(i)) })
	case value.KindObject:
		s.object(v.AsObject())
	default:
		s.WriteString("<" + kind.String() + ">")
	}
}

func (s *sketcher) object(object *value.Object) {
	var keys []string
	for key := range object.All() {
		if len(keys) == sketchBytes { // Each takes more than a byte.
			break
		}
		keys = append(keys, key)
	}
	s.items("{", "}", object.Len(), func(i int) {
		member, _ := object.Get(keys[i])
		s.text(keys[i])
		s.WriteString(": ")
		s.value(member)
	})
}

func (s *sketcher) text(text string) {
	shown := fault.Shorten(text)
	if s.WriteString(strconv.Quote(shown)); shown != text {
		fmt.Fprintf(s, " (%d bytes)", len(text))
	}
}

func (s *sketcher) items(opener, closer string, count int, write func(int)) {
	s.WriteString(opener)
	for i := range count {
		if i > 0 {
			s.WriteString(", ")
		}
		if s.Len() >= sketchBytes {
			fmt.Fprintf(s, "... %d more", count-i)
			break
		}
		write(i)
	}
	s.WriteString(closer)
}

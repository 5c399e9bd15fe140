package json5

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// Style is a way to write values.
type Style int

// The styles. All write NaN and Infinity as JSON5 does, and a symbol as a string.
const (
	Compact Style = iota
	Pretty        // an item a line, indented by two spaces
	Display       // compact, and with <closure> and <marker> for what JSON cannot hold
)

type encoder struct {
	heap   *value.Heap
	style  Style
	emit   func(string)
	buffer []byte
}

// Encode passes the JSON of a value to emit, a piece at a time.
func Encode(heap *value.Heap, v value.Value, style Style, emit func(string)) {
	e := encoder{heap: heap, style: style, emit: emit}
	e.value(v, value.Descent{})
	emit(string(e.buffer))
}

func (e *encoder) value(v value.Value, way value.Descent) {
	switch v.Kind() {
	case value.KindArray:
		e.array(v.AsArray(), way.Into(v))
	case value.KindObject:
		e.object(v.AsObject(), way.Into(v))
	default:
		e.scalar(v)
	}
}

// scalar is apart from value so that its temporaries stay out of the frames that recurse.
func (e *encoder) scalar(v value.Value) {
	switch kind := v.Kind(); kind {
	case value.KindNumber:
		e.buffer = AppendNumber(e.buffer, v.Number())
	case value.KindNull:
		e.add("null")
	case value.KindBoolean:
		e.add(strconv.FormatBool(v.IsTrue()))
	case value.KindString, value.KindSymbol:
		e.quote(v.AsString().Text())
	default:
		if e.style != Display {
			fault.Runtime("JSON cannot hold %s", kind.Noun()).Raise()
		}
		e.add("<" + kind.String() + ">")
	}
}

func (e *encoder) array(array *value.Array, way value.Descent) {
	e.add("[")
	for i := range array.Len() {
		e.beginItem(i, way.Depth())
		e.value(array.At(i), way)
	}
	e.end("]", array.Len(), way.Depth())
}

func (e *encoder) object(object *value.Object, way value.Descent) {
	e.add("{")
	written := 0
	for key, member := range object.All() {
		e.beginItem(written, way.Depth())
		written++
		e.quote(key)
		if e.add(":"); e.style == Pretty {
			e.add(" ")
		}
		e.value(member, way)
	}
	e.end("}", object.Len(), way.Depth())
}

func (e *encoder) beginItem(index, depth int) {
	if e.heap.Spend(1); index > 0 {
		e.add(",")
	}
	e.breakLine(depth)
}

func (e *encoder) end(closer string, items, depth int) {
	if items > 0 {
		e.breakLine(depth - 1)
	}
	e.add(closer)
}

func (e *encoder) breakLine(depth int) {
	if e.style == Pretty {
		e.add("\n")
		e.add(strings.Repeat("  ", depth))
	}
}

func (e *encoder) quote(text string) {
	e.add(`"`)
	for chunk := range e.heap.Chunks(text) {
		plain := 0
		for i := range len(chunk) {
			if c := chunk[i]; c < ' ' || c == '"' || c == '\\' {
				e.add(chunk[plain:i])
				e.add(escapeOf(c))
				plain = i + 1
			}
		}
		e.add(chunk[plain:])
	}
	e.add(`"`)
}

func escapeOf(c byte) string {
	if i := strings.IndexByte("\"\\\b\f\n\r\t", c); i >= 0 {
		return `\"\\\b\f\n\r\t`[2*i : 2*i+2]
	}
	return fmt.Sprintf(`\u%04x`, c)
}

func (e *encoder) add(text string) {
	if e.buffer = append(e.buffer, text...); len(e.buffer) >= meter.ChunkBytes {
		e.emit(string(e.buffer))
		e.buffer = e.buffer[:0]
	}
}

package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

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

type jsonEncoder struct {
	heap   *value.Heap
	style  Style
	emit   func(string)
	buffer []byte
}

// spareBuffers saves growing a buffer anew for each record that is printed.
var spareBuffers = sync.Pool{New: func() any { return new([]byte) }}

// EncodeJSON passes the JSON of a value to emit, a piece at a time.
func EncodeJSON(heap *value.Heap, v value.Value, style Style, emit func(string)) {
	buffer := spareBuffers.Get().(*[]byte)
	e := jsonEncoder{heap: heap, style: style, emit: emit, buffer: (*buffer)[:0]}
	e.value(v, value.Path{})
	emit(string(e.buffer))
	*buffer = e.buffer
	spareBuffers.Put(buffer)
}

func (e *jsonEncoder) value(v value.Value, path value.Path) {
	switch v.Kind() {
	case value.KindArray:
		e.array(v.AsArray(), path.Into(v))
	case value.KindObject:
		e.object(v.AsObject(), path.Into(v))
	default:
		e.scalar(v)
	}
}

// scalar is apart from value so that its temporaries stay out of the frames that recurse.
func (e *jsonEncoder) scalar(v value.Value) {
	switch kind := v.Kind(); kind {
	case value.KindNumber:
		if digits, isLong := v.Digits(); isLong {
			for chunk := range e.heap.Chunks(digits) {
				e.add(chunk)
			}
		} else {
			e.buffer = AppendNumber(e.buffer, v.Number())
		}
	case value.KindNull:
		e.add("null")
	case value.KindBoolean:
		e.add(strconv.FormatBool(v.IsTrue()))
	case value.KindString, value.KindSymbol:
		e.quote(v.AsString().Text())
	default:
		if e.style != Display {
			value.Errorf("JSON cannot hold %s", kind.Noun()).Raise()
		}
		e.add("<" + kind.String() + ">")
	}
}

func (e *jsonEncoder) array(array *value.Array, path value.Path) {
	e.add("[")
	for i := range array.Len() {
		e.beginItem(i, path.Depth())
		e.value(array.At(i), path)
	}
	e.end("]", array.Len(), path.Depth())
}

func (e *jsonEncoder) object(object *value.Object, path value.Path) {
	e.add("{")
	written := 0
	for key, member := range object.All() {
		e.beginItem(written, path.Depth())
		written++
		e.quote(key)
		e.add(":")
		if e.style == Pretty {
			e.add(" ")
		}
		e.value(member, path)
	}
	e.end("}", object.Len(), path.Depth())
}

func (e *jsonEncoder) beginItem(index, depth int) {
	e.heap.Spend(1)
	if index > 0 {
		e.add(",")
	}
	e.breakLine(depth)
}

func (e *jsonEncoder) end(closer string, items, depth int) {
	if items > 0 {
		e.breakLine(depth - 1)
	}
	e.add(closer)
}

func (e *jsonEncoder) breakLine(depth int) {
	if e.style == Pretty {
		e.add("\n")
		e.add(strings.Repeat(" ", 2*depth))
	}
}

func (e *jsonEncoder) quote(text string) {
	// Most strings are too short to cost a step or to fill the buffer, and need no escape.
	if len(text) < value.BytesPerStep && len(e.buffer)+len(text)+2 < value.ChunkBytes && plainLength(text, '"') == len(text) {
		e.buffer = append(append(append(e.buffer, '"'), text...), '"')
		return
	}
	e.add(`"`)
	for chunk := range e.heap.Chunks(text) {
		e.escape(chunk)
	}
	e.add(`"`)
}

func (e *jsonEncoder) escape(text string) {
	for {
		plain := plainLength(text, '"')
		e.add(text[:plain])
		if plain == len(text) {
			return
		}
		e.add(escapeOf(text[plain]))
		text = text[plain+1:]
	}
}

func escapeOf(c byte) string {
	if i := strings.IndexByte("\"\\\b\f\n\r\t", c); i >= 0 {
		return `\"\\\b\f\n\r\t`[2*i : 2*i+2]
	}
	return fmt.Sprintf(`\u%04x`, c)
}

func (e *jsonEncoder) add(text string) {
	e.buffer = append(e.buffer, text...)
	if len(e.buffer) >= value.ChunkBytes {
		e.emit(string(e.buffer))
		e.buffer = e.buffer[:0]
	}
}

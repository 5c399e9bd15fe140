package json5

import (
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// batchItems is how many items of a long array are set aside at a time. A slice that grew instead would
// copy each of them three times.
const batchItems = 4096

// Decoder reads JSON5 values.
type Decoder struct {
	Scanner

	// Open holds the offsets of the brackets around the place that is being read, also after a fault.
	Open []int

	// NoWords refuses null, true and false, for a program that may give those names other values.
	NoWords bool

	// The parts of all open containers wait here, so that each is allocated once, at its final size.
	items []value.Value
	keys  []string
}

// Decode returns the value of a whole document. A mistake in it is a runtime fault that tells its place.
func Decode(heap *value.Heap, text string) (document value.Value) {
	d := Decoder{Scanner: Scanner{Text: text, Heap: heap}}
	failure := fault.Catch(func() {
		document = d.Value(0)
		if d.SkipGaps(); !d.AtEnd() {
			d.expected("the end of the text")
		}
	})
	if failure != nil {
		if failure.Err.Kind == sdk.SyntaxError {
			at := sdk.Source{Text: text}.Position(d.At)
			failure = fault.Runtime("bad JSON at line %d, column %d: %s", at.Line, at.Column, failure.Message()).
				WithHint(failure.Err.Diagnostics[0].Hint)
		}
		failure.Raise()
	}
	return document
}

// Value reads one value that lies inside so many brackets.
func (d *Decoder) Value(depth int) value.Value {
	d.Open, d.items, d.keys = d.Open[:0], d.items[:0], d.keys[:0]
	d.SkipGaps()
	return d.value(depth)
}

func (d *Decoder) value(depth int) value.Value {
	d.Heap.Spend(1)
	switch d.Peek() {
	case '[':
		return d.array(depth + 1)
	case '{':
		return d.object(depth + 1)
	case '"', '\'':
		return d.String().Value()
	case 'n':
		return d.word("null", value.Null())
	case 't':
		return d.word("true", value.Bool(true))
	case 'f':
		return d.word("false", value.Bool(false))
	}
	number, length := ScanNumber(d.Text[d.At:], d.IsSource)
	if length == 0 {
		d.expected("a value")
	}
	d.At += length
	return value.Number(number)
}

func (d *Decoder) word(word string, meaning value.Value) value.Value {
	if d.NoWords || !strings.HasPrefix(d.Text[d.At:], word) {
		d.expected("a value")
	}
	d.At += len(word)
	return meaning
}

func (d *Decoder) array(depth int) value.Value {
	first := len(d.items)
	var batches []*value.Array
	for d.open(depth); d.Peek() != ']'; d.separator(']') {
		item := d.value(depth)
		if d.items = meter.Append(d.Heap.Meter, d.items, item); len(d.items)-first == batchItems {
			batches, d.items = append(batches, d.Heap.NewArray(d.items[first:])), d.items[:first]
		}
	}
	array := d.join(batches, d.items[first:])
	d.close(first)
	return array.Value()
}

func (d *Decoder) join(batches []*value.Array, rest []value.Value) *value.Array {
	items := meter.Make[value.Value](d.Heap.Meter, len(batches)*batchItems+len(rest))
	for _, batch := range batches {
		items = d.Heap.AppendItems(items, batch, 0, batch.Len())
		d.Heap.Refund(meter.Bytes[value.Value](batchItems))
		d.Heap.Poll()
	}
	return d.Heap.AdoptArray(append(items, rest...))
}

func (d *Decoder) object(depth int) value.Value {
	first, firstKey := len(d.items), len(d.keys)
	for d.open(depth); d.Peek() != '}'; d.separator('}') {
		d.key()
		member := d.value(depth)
		d.items = meter.Append(d.Heap.Meter, d.items, member)
	}
	object := d.Heap.NewObject(d.keys[firstKey:], d.items[first:])
	d.keys = d.keys[:firstKey]
	d.close(first)
	return object.Value()
}

func (d *Decoder) key() {
	var key string
	if c := d.Peek(); c == '"' || c == '\'' {
		key, _ = d.quoted()
	} else {
		key = d.bareKey()
	}
	d.keys = meter.Append(d.Heap.Meter, d.keys, key)
	if d.SkipGaps(); d.Peek() != ':' {
		d.expected("':'")
	}
	d.At++
	d.SkipGaps()
}

func (d *Decoder) open(depth int) {
	fault.CheckNesting(depth)
	d.Open = append(d.Open, d.At)
	d.At++
	d.SkipGaps()
}

// separator reads the comma after an item, unless the closing bracket follows.
func (d *Decoder) separator(closer byte) {
	if d.SkipGaps(); d.Peek() == ',' {
		d.At++
		d.SkipGaps()
	} else if d.Peek() != closer {
		d.expected("',' or '" + string(rune(closer)) + "'")
	}
}

func (d *Decoder) close(firstItem int) {
	d.At++
	d.Open, d.items = d.Open[:len(d.Open)-1], d.items[:firstItem]
}

package syntax

import (
	"math"
	"strings"
	"sync"

	"github.com/esorun/esorun/langs/intj/internal/value"
)

// batchItems is how many items of a long array are set aside at a time. A slice that grew instead would
// copy each of them three times.
const batchItems = 4096

// jsonDecoder reads JSON5 values.
type jsonDecoder struct {
	scanner

	// brackets holds the offsets of the brackets around the place that is being read, also after a fault.
	brackets []int

	// noKeywords refuses null, true and false, for a program that may give those names other values.
	noKeywords bool

	// The parts of all open containers wait here, so that each is allocated once, at its final size.
	items []value.Value
	keys  []string
	most  int // the greatest length that either has had before it was cut
}

// spareDecoder is a decoder with room for a usual record, so that a stream of those allocates only its values.
type spareDecoder struct {
	jsonDecoder
	bracketRoom [16]int
	itemRoom    [64]value.Value
	keyRoom     [64]string
}

var spareDecoders = sync.Pool{New: func() any { return new(spareDecoder) }}

// borrowDecoder returns a decoder of data. It always has the same room, so a run is charged the same whichever it gets.
func borrowDecoder(heap *value.Heap) *spareDecoder {
	d := spareDecoders.Get().(*spareDecoder)
	d.heap, d.brackets, d.items, d.keys = heap, d.bracketRoom[:0], d.itemRoom[:0], d.keyRoom[:0]
	return d
}

// giveBack lets go of all that d has read. Clearing the whole room would take a tenth of the time for a record.
func (d *spareDecoder) giveBack() {
	used := min(max(d.most, len(d.items), len(d.keys)), len(d.itemRoom))
	clear(d.itemRoom[:used])
	clear(d.keyRoom[:used])
	d.jsonDecoder = jsonDecoder{}
	spareDecoders.Put(d)
}

// DecodeJSON returns the value of a whole document. An error in it is a runtime fault that tells its place.
func DecodeJSON(heap *value.Heap, text string) (document value.Value) {
	d := borrowDecoder(heap)
	defer d.giveBack()
	d.text = text
	if failure := value.Catch(func() { document = d.document() }); failure != nil {
		d.locate(failure, Place{}).Raise()
	}
	return document
}

// document reads the one value that the rest of the text holds.
func (d *jsonDecoder) document() value.Value {
	document := d.decode(0)
	d.skipAllTrivia()
	if !d.atEnd() {
		d.expected("the end of the text")
	}
	return document
}

// decode reads one value that lies inside so many brackets.
func (d *jsonDecoder) decode(depth int) value.Value {
	d.most = max(d.most, len(d.items), len(d.keys)) // A fault may have left some.
	d.brackets, d.items, d.keys = d.brackets[:0], d.items[:0], d.keys[:0]
	d.skipAllTrivia()
	return d.value(depth)
}

func (d *jsonDecoder) value(depth int) value.Value {
	d.heap.Spend(1)
	switch d.peek() {
	case '[':
		return d.array(depth + 1)
	case '{':
		return d.object(depth + 1)
	case '"', '\'':
		return d.stringLiteral().Value()
	case 'n':
		return d.word("null", value.Null())
	case 't':
		return d.word("true", value.Bool(true))
	case 'f':
		return d.word("false", value.Bool(false))
	}
	number, length := ScanNumber(d.text[d.offset:], d.isSource)
	if length == 0 {
		d.expected("a value")
	}
	d.offset += length
	if math.Abs(number) >= 1<<53 && !d.isSource {
		digits := strings.TrimPrefix(d.text[d.offset-length:d.offset], "+")
		if strings.TrimLeft(digits, "-0123456789") == "" {
			return d.heap.NewLong(digits, number)
		}
	}
	return value.Number(number)
}

func (d *jsonDecoder) word(word string, meaning value.Value) value.Value {
	if d.noKeywords || !strings.HasPrefix(d.text[d.offset:], word) {
		d.expected("a value")
	}
	d.offset += len(word)
	return meaning
}

func (d *jsonDecoder) array(depth int) value.Value {
	first := len(d.items)
	var batches []*value.Array
	d.open(depth)
	for d.peek() != ']' {
		item := d.value(depth)
		d.items = value.Append(d.heap.Meter, d.items, item)
		if len(d.items)-first == batchItems {
			batches, d.items = append(batches, d.heap.NewArray(d.items[first:])), d.items[:first]
		}
		d.separator(']')
	}
	array := d.join(batches, d.items[first:])
	d.close(first)
	return array.Value()
}

func (d *jsonDecoder) join(batches []*value.Array, rest []value.Value) *value.Array {
	if batches == nil {
		return d.heap.NewArray(rest)
	}
	items := value.Make[value.Value](d.heap.Meter, len(batches)*batchItems+len(rest))
	for _, batch := range batches {
		items = d.heap.AppendItems(items, batch, 0, batch.Len())
		d.heap.Refund(value.SizeOf[value.Value](batchItems))
		d.heap.Poll()
	}
	return d.heap.AdoptArray(append(items, rest...))
}

func (d *jsonDecoder) object(depth int) value.Value {
	first, firstKey := len(d.items), len(d.keys)
	d.open(depth)
	for d.peek() != '}' {
		d.key()
		member := d.value(depth)
		d.items = value.Append(d.heap.Meter, d.items, member)
		d.separator('}')
	}
	object := d.heap.NewObject(d.keys[firstKey:], d.items[first:])
	d.close(first)
	d.keys = d.keys[:firstKey]
	return object.Value()
}

func (d *jsonDecoder) key() {
	var key string
	if c := d.peek(); c == '"' || c == '\'' {
		key, _ = d.quoted()
	} else {
		key = d.bareKey()
	}
	d.keys = value.Append(d.heap.Meter, d.keys, key)
	if d.peek() != ':' {
		d.skipAllTrivia()
		if d.peek() != ':' {
			d.expected("':'")
		}
	}
	d.offset++
	d.skipAllTrivia()
}

func (d *jsonDecoder) open(depth int) {
	value.CheckNesting(depth)
	d.brackets = append(d.brackets, d.offset)
	d.offset++
	d.skipAllTrivia()
}

// separator reads the comma after an item, unless the closing bracket follows.
func (d *jsonDecoder) separator(closer byte) {
	if d.peek() != ',' {
		d.skipAllTrivia()
	}
	if d.peek() == ',' {
		d.offset++
		d.skipAllTrivia()
	} else if d.peek() != closer {
		d.expected("',' or '" + string(rune(closer)) + "'")
	}
}

func (d *jsonDecoder) close(firstItem int) {
	d.offset++
	d.most = max(d.most, len(d.items), len(d.keys))
	d.brackets, d.items = d.brackets[:len(d.brackets)-1], d.items[:firstItem]
}

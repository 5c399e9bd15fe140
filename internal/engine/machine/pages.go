package machine

import (
	"bytes"
	"math"
	"unsafe"

	"github.com/esorun/esorun/internal/system/hugepage"
)

const pageBytes = 4096

var zeroPage [pageBytes]byte

// pages are a snapshot of a window: those parts of it that are not all zero. Most of a window usually is, as it
// grows ahead of need. Most elements are small too, so each page is kept in the narrowest type that holds them.
type pages[E Element] []page[E]

type page[E Element] struct {
	start    int
	elements interface{ copyTo([]E) }
}

// savePages takes their size from a budget, and gives up once that is negative.
func savePages[E Element](elements []E, budget *int64) (saved pages[E]) {
	size := int(unsafe.Sizeof(E(0)))
	for start := 0; start < len(elements) && *budget >= 0; start += pageBytes / size {
		part := elements[start:min(start+pageBytes/size, len(elements))]
		if raw := unsafe.Slice((*byte)(unsafe.Pointer(&part[0])), len(part)*size); bytes.Equal(raw, zeroPage[:len(raw)]) {
			continue
		}
		var all E
		for _, element := range part {
			all |= element
		}
		p := page[E]{start: start}
		switch bits := uint64(all); {
		case bits <= math.MaxUint8:
			p.elements = narrow[uint8](part, budget)
		case bits <= math.MaxUint32 && size > 4:
			p.elements = narrow[uint32](part, budget)
		default:
			p.elements = narrow[E](part, budget)
		}
		saved = append(saved, p)
	}
	return saved
}

func (saved pages[E]) restore(window Span) []E {
	elements := hugepage.Make[E](int(window.Length))
	for _, page := range saved {
		page.elements.copyTo(elements[page.start:])
	}
	return elements
}

// narrowed holds elements of the type E in the type N.
type narrowed[N, E Element] []N

func narrow[N, E Element](elements []E, budget *int64) narrowed[N, E] {
	kept := make(narrowed[N, E], len(elements))
	for i, element := range elements {
		kept[i] = N(element)
	}
	*budget -= int64(len(kept))*int64(unsafe.Sizeof(N(0))) + int64(unsafe.Sizeof(kept)+unsafe.Sizeof(page[E]{}))
	return kept
}

func (kept narrowed[N, E]) copyTo(elements []E) {
	elements = elements[:len(kept)]
	for i, element := range kept {
		elements[i] = E(element)
	}
}

package machine

import (
	"math/bits"
	"runtime/debug"

	"github.com/esorun/esorun/internal/engine/ir"
)

const (
	// Up to this size, and a sixteenth of the memory limit, a window grows for a single store. Pages
	// that are never touched cost nothing, and an array at address 1,000,000 is fast from the start.
	eagerBytes = 32 << 20

	// Beyond that, a stretch must have had a store for one address in maxSparsity, and minDemand stores
	// in all. Scattered cells thus stay in the map, and cost no more than their number.
	maxSparsity = 8
	minDemand   = 256

	maxDistanceBits = 40
	largeBytes      = 8 << 20
)

type side int

const (
	below side = iota
	above
)

// demand counts the new far elements on each side of the window, by the bit length of their distance.
type demand struct {
	stores   [2][maxDistanceBits + 1]int64
	wasTight bool // the limit has cut a growth short
}

// growToward extends the window over an address if that pays and fits, and reports whether it did.
func (m *Memory) growToward(address int64) bool {
	toward, distance := above, uint64(address)-uint64(m.end())+1
	if address < m.Window.Start {
		toward, distance = below, uint64(m.Window.Start)-uint64(address)
	}
	scale := bits.Len64(distance)
	if scale > maxDistanceBits {
		return false
	}
	reach := int64(1) << scale
	if size := (int64(m.Window.Length) + reach) * m.Type.Size(); size > min(eagerBytes, m.space.limit/16) {
		m.demand.stores[toward][scale]++
		var stores int64
		for _, count := range m.demand.stores[toward][:scale+1] {
			stores += count
		}
		if stores < max(minDemand, reach/maxSparsity) {
			return false
		}
	}
	return m.grow(toward, int64(distance), reach) == nil
}

// Reserve extends the window over the addresses from 0 below end.
func (m *Memory) Reserve(end int64) error {
	if missing := end - m.end(); missing > 0 {
		return m.grow(above, missing, missing)
	}
	return nil
}

func (m *Memory) end() int64 { return m.Window.Start + int64(m.Window.Length) }

// grow adds at least the needed elements. If the limit allows, it adds as many as are wanted and at
// least doubles the window, which keeps the copying linear.
func (m *Memory) grow(toward side, needed, wanted int64) error {
	added := max(wanted, int64(m.Window.Length))
	if fitting := m.space.free() / m.Type.Size(); added > fitting/8*7 {
		if !m.demand.wasTight {
			fitting = fitting / 8 * 7 // Leave some for the stack and the other memories, once.
		}
		added = max(needed, min(added, fitting))
		m.demand.wasTight = true
	}
	if err := m.space.take(added * m.Type.Size()); err != nil {
		return err
	}
	window := Span{Start: m.Window.Start, Length: m.Window.Length + uint64(added)}
	if toward == below {
		window.Start -= added
	}
	m.reallocate(window)
	m.demand.stores[toward] = [maxDistanceBits + 1]int64{}
	m.adoptFar()
	return nil
}

func (m *Memory) reallocate(window Span) {
	if int64(m.Window.Length)*m.Type.Size() >= largeBytes {
		debug.FreeOSMemory() // With the earlier windows gone, the peak is the old one and the new one.
	}
	shift := m.Window.Start - window.Start
	switch m.Type {
	case ir.I64:
		m.I64 = widened(m.I64, shift, window.Length)
	case ir.U16:
		m.U16 = widened(m.U16, shift, window.Length)
	case ir.U8:
		m.U8 = widened(m.U8, shift, window.Length)
	default:
		m.U32 = widened(m.U32, shift, window.Length)
	}
	m.Window = window
	m.space.version++
}

func widened[Element int64 | uint32 | uint16 | uint8](old []Element, shift int64, length uint64) []Element {
	elements := make([]Element, length)
	copy(elements[shift:], old)
	return elements
}

// adoptFar moves into the window the far elements that it now covers.
func (m *Memory) adoptFar() {
	m.Far = Span{}
	for address, value := range m.far {
		if !m.Window.Contains(address) {
			m.widenFar(address)
			continue
		}
		m.set(address, value)
		delete(m.far, address)
		m.space.release(farBytes)
	}
}

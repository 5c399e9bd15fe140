package machine

import (
	"math"

	"github.com/esorun/esorun/internal/engine/ir"
)

// farBytes is what an element outside the window counts toward the memory limit: about what Go's map
// takes for it.
const farBytes = 24

// Span is Length addresses from Start on.
type Span struct {
	Start  int64
	Length uint64
}

// Contains reports whether the address lies in s.
func (s Span) Contains(address int64) bool { return uint64(address-s.Start) < s.Length }

// Memory is an address space: an array for a window of addresses around zero, and a map for those
// outside it that are not zero. The window grows in either direction to where the program is busy.
type Memory struct {
	Type   ir.Type
	Window Span

	// The window's elements are in the one of these that has their size.
	I64 []int64
	U32 []uint32
	U16 []uint16
	U8  []uint8

	// Far covers the keys of the map. Outside both spans a load gives zero and a store of zero does
	// nothing, which a back end can tell without asking.
	Far Span

	far    map[int64]int64
	demand demand
	space  *space
}

func newMemory(declared ir.Memory, space *space) *Memory {
	m := &Memory{Type: declared.Type, far: map[int64]int64{}, space: space}
	m.reallocate(Span{Length: uint64(max(declared.Reserved, 1))})
	for address, value := range declared.Initial {
		m.set(int64(address), value)
	}
	return m
}

// Load returns the element at an address.
func (m *Memory) Load(address int64) int64 {
	if !m.Window.Contains(address) {
		return m.far[address]
	}
	switch i := address - m.Window.Start; m.Type {
	case ir.I64:
		return m.I64[i]
	case ir.U16:
		return int64(m.U16[i])
	case ir.U8:
		return int64(m.U8[i])
	default:
		return m.Type.Wrap(int64(m.U32[i]))
	}
}

func (m *Memory) set(address, value int64) {
	switch i := address - m.Window.Start; m.Type {
	case ir.I64:
		m.I64[i] = value
	case ir.U16:
		m.U16[i] = uint16(value)
	case ir.U8:
		m.U8[i] = uint8(value)
	default:
		m.U32[i] = uint32(value)
	}
}

// Store assigns the element at an address.
func (m *Memory) Store(address, value int64) error {
	if m.Window.Contains(address) {
		m.set(address, value)
		return nil
	}
	value = m.Type.Wrap(value)
	_, exists := m.far[address]
	switch {
	case exists && value == 0:
		delete(m.far, address)
		m.space.release(farBytes)
	case exists:
		m.far[address] = value
	case value == 0:
	case m.growToward(address):
		m.set(address, value)
	default:
		if err := m.space.take(farBytes); err != nil {
			return err
		}
		m.far[address] = value
		m.widenFar(address)
	}
	return nil
}

func (m *Memory) widenFar(address int64) {
	if m.Far.Contains(address) {
		return
	}
	first, last := address, address
	if m.Far.Length > 0 {
		first, last = min(first, m.Far.Start), max(last, m.Far.Start+int64(m.Far.Length-1))
	}
	m.Far = Span{Start: first, Length: uint64(last-first) + 1}
	if first == math.MinInt64 && last == math.MaxInt64 {
		// No span covers every address. Zero is always in the window, so that is the one to leave out.
		m.Far = allButZero
	}
	m.space.version++
}

var allButZero = Span{Start: 1, Length: math.MaxUint64}

// Scan visits each element that is not zero, and returns how many elements it examined.
func (m *Memory) Scan(visit func(address, value int64)) int64 {
	for i := range int64(m.Window.Length) {
		if value := m.Load(m.Window.Start + i); value != 0 {
			visit(m.Window.Start+i, value)
		}
	}
	for address, value := range m.far {
		visit(address, value)
	}
	return int64(m.Window.Length) + int64(len(m.far))
}

package machine

import (
	"math"

	"github.com/esorun/esorun/internal/engine/ir"
)

// farBytes is what an element outside the window counts toward the memory limit: about what Go's map
// takes for it.
const farBytes = 24

const elementBytes = 8

// Memory is an address space: an array for a window of addresses around zero, and a map for those
// outside it that are not zero. The window grows in either direction to where the program is busy.
type Memory struct {
	Window   Span
	Elements []int64 // the window's

	// Far covers the keys of the map. Outside both spans a load gives zero and a store of zero does
	// nothing, which a back end can tell without asking.
	Far Span

	far    map[int64]int64
	demand demand
	space  *space
}

func newMemory(declared ir.Memory, space *space) *Memory {
	m := &Memory{far: map[int64]int64{}, space: space}
	m.reallocate(Span{Length: uint64(max(declared.Reserved, 1))})
	copy(m.Elements, declared.Initial)
	space.reserved += int64(m.Window.Length) * elementBytes
	return m
}

// Load returns the element at an address.
func (m *Memory) Load(address int64) int64 {
	if !m.Window.Contains(address) {
		return m.far[address]
	}
	return m.Elements[address-m.Window.Start]
}

func (m *Memory) set(address, value int64) { m.Elements[address-m.Window.Start] = value }

// Store assigns the element at an address.
func (m *Memory) Store(address, value int64) error {
	if m.Window.Contains(address) {
		m.set(address, value)
		return nil
	}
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
	for i, value := range m.Elements {
		if value != 0 {
			visit(m.Window.Start+int64(i), value)
		}
	}
	for address, value := range m.far {
		visit(address, value)
	}
	return int64(m.Window.Length) + int64(len(m.far))
}

package machine

import "math/bits"

const (
	// Up to this size, and a sixteenth of the memory limit, a window grows for a single store. Pages
	// that are never touched cost nothing, and an array at address 1,000,000 is fast from the start.
	eagerBytes = 32 << 20

	// Beyond that, a stretch must have had a store for one address in maxSparsity, and minDemand stores
	// in all. Scattered cells thus stay in the map, and cost no more than their number.
	maxSparsity = 8
	minDemand   = 256

	maxDistanceBits = 40
)

// demand counts the new far elements on each side of the window, by the bit length of their distance.
type demand [2][maxDistanceBits + 1]int64

// growToward extends the window over an address if that pays and fits, and reports whether it did.
func (m *Memory) growToward(address int64) bool {
	toward, distance := above, uint64(address)-uint64(m.Window.End())+1
	if address < m.Window.Start {
		toward, distance = below, uint64(m.Window.Start)-uint64(address)
	}
	scale := bits.Len64(distance)
	if scale > maxDistanceBits {
		return false
	}
	reach := int64(1) << scale
	if size := (int64(m.Window.Length) + reach) * elementBytes; size > min(eagerBytes, m.space.limit/16) {
		m.demand[toward][scale]++
		var stores int64
		for _, count := range m.demand[toward][:scale+1] {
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
	if missing := end - m.Window.End(); missing > 0 {
		return m.grow(above, missing, missing)
	}
	return nil
}

func (m *Memory) grow(toward side, needed, wanted int64) error {
	window, err := m.space.widen(m.Window, toward, needed, wanted, elementBytes)
	if err != nil {
		return err
	}
	m.reallocate(window)
	clear(m.demand[toward][:])
	m.adoptFar()
	return nil
}

func (m *Memory) reallocate(window Span) {
	m.Elements, m.Window = widened(m.Elements, m.Window, window), window
	m.space.version++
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

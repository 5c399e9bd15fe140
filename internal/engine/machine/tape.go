package machine

import (
	"unsafe"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Element is the Go type for each [ir.Type].
type Element interface {
	int64 | int32 | uint32 | uint16 | uint8
}

// Tape is a [*TapeOf] some element.
type Tape interface {
	// Bounds returns the lowest and the highest address whose margins exist. For a Reach beyond them, a
	// back end calls [Machine.Execute].
	Bounds() (low, high int64)
	// Origin returns where in the process element 0 lies, until the tape grows.
	Origin() int64
	// At returns an element, and 0 for one that does not exist yet.
	At(address int64) int64

	reach(address int64) error
	set(address, value int64)
	clear()
	save(budget *int64) savedTape
	widenMargin(margin int64)
}

// TapeOf is a tape with its elements.
type TapeOf[E Element] struct {
	Window   Span
	Elements []E

	margin int64
	space  *space
}

func newTape(declared ir.Tape, arguments []int64, space *space) Tape {
	switch declared.Type {
	case ir.I32:
		return newTapeOf[int32](declared, arguments, space)
	case ir.U32:
		return newTapeOf[uint32](declared, arguments, space)
	case ir.U16:
		return newTapeOf[uint16](declared, arguments, space)
	case ir.U8:
		return newTapeOf[uint8](declared, arguments, space)
	}
	return newTapeOf[int64](declared, arguments, space)
}

func newTapeOf[E Element](declared ir.Tape, arguments []int64, space *space) *TapeOf[E] {
	window := Span{Start: -declared.Margin, Length: uint64(max(declared.Reserved, 1) + int64(len(arguments)) + 2*declared.Margin)}
	t := &TapeOf[E]{Window: window, Elements: make([]E, window.Length), margin: declared.Margin, space: space}
	space.reserved += int64(window.Length) * int64(unsafe.Sizeof(E(0)))
	for address, value := range arguments {
		t.Elements[int64(address)-window.Start] = E(value)
	}
	return t
}

// Bounds implements [Tape].
func (t *TapeOf[E]) Bounds() (low, high int64) {
	return t.Window.Start + t.margin, t.Window.End() - 1 - t.margin
}

// Origin implements [Tape].
func (t *TapeOf[E]) Origin() int64 {
	return int64(uintptr(unsafe.Pointer(&t.Elements[-t.Window.Start])))
}

// At implements [Tape].
func (t *TapeOf[E]) At(address int64) int64 {
	if !t.Window.Contains(address) {
		return 0
	}
	return int64(t.Elements[address-t.Window.Start])
}

func (t *TapeOf[E]) set(address, value int64) { t.Elements[address-t.Window.Start] = E(value) }

func (t *TapeOf[E]) clear() { clear(t.Elements) }

func (t *TapeOf[E]) widenMargin(margin int64) {
	if added := margin - t.margin; added > 0 {
		window := Span{Start: t.Window.Start - added, Length: t.Window.Length + uint64(2*added)}
		t.Elements, t.Window, t.margin = widened(t.Elements, t.Window, window), window, margin
		t.space.reserved += 2 * added * int64(unsafe.Sizeof(E(0)))
		t.space.version++
	}
}

func (t *TapeOf[E]) reach(address int64) error {
	low, high := t.Bounds()
	toward, missing := above, address-high
	if address < low {
		toward, missing = below, low-address
	}
	window, err := t.space.widen(t.Window, toward, missing, missing, int64(unsafe.Sizeof(E(0))))
	if err != nil {
		return err
	}
	t.Elements, t.Window = widened(t.Elements, t.Window, window), window
	t.space.version++
	return nil
}

// ReachTape grows the tape to an address, for a debugger that moves a pointer there.
func (m *Machine) ReachTape(address int64) error {
	low, high := m.Tape.Bounds()
	if low <= address && address <= high {
		return nil
	}
	if address > high+m.space.limit || address < low-m.space.limit { // The distance might overflow.
		return ErrMemory
	}
	return m.Tape.reach(address)
}

// SetTape assigns any element of the tape, for a debugger.
func (m *Machine) SetTape(address, value int64) error {
	err := m.ReachTape(address)
	if err == nil {
		m.Tape.set(address, value)
	}
	return err
}

package builder

import (
	"cmp"
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
)

const (
	// maxOffset keeps the distance in bytes to any element within 32 bits.
	maxOffset = 1 << 27

	reservedCells = 1 << 15

	// seekCells is how far a seek goes for each step that it counts.
	seekCells = 1 << 10
)

func checkedOffset(offset int) int32 {
	if offset < -maxOffset || offset > maxOffset {
		refuse("the distance %d is beyond %d", offset, maxOffset)
	}
	return int32(offset)
}

func abs(offset int32) int64 { return int64(max(offset, -offset)) }

// TapeSpec describes a [Tape].
type TapeSpec struct {
	Name string
	Type Type

	// Ring, unless it is 0, is the number of cells, after which the pointer comes back to cell 0. It is at
	// most 2³⁰. Any other tape grows in both directions.
	Ring int

	// Shown, unless it is 0, keeps the debugger to the cells from 0 below it, for a language that stops its
	// pointer there.
	Shown int

	// IsUnsigned makes the debugger show cells of 64 bits without sign.
	IsUnsigned bool
}

// Tape is a row of cells with a pointer, which starts at cell 0. Cells are named by their offset from the
// pointer. Only its moves are checked, so a tape is faster than a [Memory].
type Tape struct {
	// The engine keeps a margin around all addresses that the pointer has had, as wide as the greatest offset.
	owner   *Builder
	spec    TapeSpec
	pointer Value
	ring
}

// NewTape declares the tape. A program has at most one, and declares it before any stack.
func (b *Builder) NewTape(spec TapeSpec) *Tape {
	b.checkOpen()
	switch {
	case b.program.Tape != nil:
		refuse("a tape or a stack has already been declared")
	case spec.Ring < 0 || spec.Ring > maxRing:
		refuse("the ring's size %d is not from 0 to %d", spec.Ring, maxRing)
	}
	spec.Name = cmp.Or(spec.Name, "tape")
	b.tape = &Tape{owner: b, spec: spec, pointer: b.newVariable(pointerName, ir.I64)}
	b.program.Tape = &ir.Tape{Type: spec.Type.lower(), Reserved: reservedCells, IsPrivate: true, Pointer: b.tape.pointer.operand}
	b.declare(declaration{kind: "tape", name: spec.Name, typ: spec.Type, size: spec.Ring})
	if spec.Ring > 0 {
		b.tape.declareRing()
	}
	return b.tape
}

func (t *Tape) builder() *Builder {
	if t == nil {
		refuse("the tape is nil")
	}
	t.owner.current()
	return t.owner
}

// access completes an instruction that reads or writes the cell at an offset from a pointer.
func (t *Tape) access(in ir.Instr, pointer Value, offset int) ir.Instr {
	if t.spec.Ring > 0 {
		in.A = t.onRing(pointer, offset).operand
		return in
	}
	in.A, in.Offset = pointer.operand, checkedOffset(offset)
	t.widenMargin(in.Offset)
	return in
}

func (t *Tape) widenMargin(offset int32) {
	declared := t.owner.program.Tape
	declared.Margin = max(declared.Margin, abs(offset))
}

// Load returns a cell.
func (t *Tape) Load(offset int) Value { return t.Here().Load(offset) }

// Store assigns a cell.
func (t *Tape) Store(offset int, value Value) { t.Here().Store(offset, value) }

// Add adds a value to a cell.
func (t *Tape) Add(offset int, value Value) { t.Here().Add(offset, value) }

// Address returns the number of a cell. With an offset of 0 it is the pointer, a variable that only the tape assigns.
func (t *Tape) Address(offset int) Value { return t.Here().Address(offset) }

// Move moves the pointer.
func (t *Tape) Move(distance int) {
	b := t.builder()
	switch {
	case distance == 0:
	case t.spec.Ring > 0:
		t.setPointer(t.onRing(t.pointer, distance))
	default:
		b.code.Increase(t.pointer.operand, int64(checkedOffset(distance)))
		t.reach(t.pointer, distance)
	}
}

// reach grows the tape to an address that has moved in a direction.
func (t *Tape) reach(address Value, direction int) {
	side := ir.Greater
	if direction < 0 {
		side = ir.Less
	}
	t.owner.emit(ir.Instr{Op: ir.Reach, Cond: side, A: address.operand})
}

// Seek moves the pointer by a stride, once and then until the cell at an offset is zero. It then goes on at a
// label. A short stride examines many cells at a time, and counts one step for them.
func (t *Tape) Seek(offset, stride int, found Label) {
	b := t.builder()
	again := Label{owner: b, block: b.code.Block}
	if b.flushStacks(); len(again.block.Instrs) > 0 || again.block.ID == 0 {
		again = b.NewLabel()
		b.Place(again)
	}
	b.Tick()
	if length := abs(checkedOffset(stride)); t.spec.Ring > 0 || length == 0 || length > seekCells/2 {
		t.Move(stride)
	} else {
		// A power of two divides evenly among the turns that a back end takes at once.
		turns := 1 << (bits.Len64(uint64(seekCells/length)) - 1)
		in := ir.Instr{Op: ir.Seek, Dst: t.pointer.operand, B: b.program.Const(int64(stride)), C: b.program.Const(int64(turns))}
		b.emit(t.access(in, t.pointer, offset))
		t.widenMargin(int32(offset + stride*(turns+1)))
		t.reach(t.pointer, stride)
	}
	b.Branch(t.Load(offset), NotEqual, b.Const(0), again, found)
}

// Charge counts the cells up to one at an offset toward the memory limit, if that one is not zero. Otherwise
// only those count that the pointer has passed. It is for a front end that has left out a long way there and back.
func (t *Tape) Charge(offset int) {
	if b := t.builder(); t.spec.Ring == 0 {
		far := t.Address(offset)
		t.reach(b.Select(t.Load(offset), NotEqual, b.Const(0), far, t.pointer), offset)
	}
}

// Mark is a place on the tape, from which cells are named as they are from the pointer.
type Mark struct {
	tape    *Tape
	pointer Value
}

// Here returns the pointer itself, as a mark that moves with it.
func (t *Tape) Here() Mark {
	t.builder()
	return Mark{tape: t, pointer: t.pointer}
}

// NewMark declares a mark, which starts at cell 0 in each run and in each entry of a REPL.
func (t *Tape) NewMark(name string) Mark {
	return Mark{tape: t, pointer: t.builder().newVariable(name, ir.I64)}
}

// Set puts the mark where the pointer is.
func (m Mark) Set() {
	m.tape.builder().code.Move(m.pointer.operand, m.tape.pointer.operand)
	m.tape.last = ringAddress{}
}

// Load is [Tape.Load] from the mark.
func (m Mark) Load(offset int) Value {
	b := m.tape.builder()
	return b.result(b.program.Tape.Type, m.tape.access(ir.Instr{Op: ir.Peek}, m.pointer, offset))
}

// Store is [Tape.Store] from the mark.
func (m Mark) Store(offset int, value Value) { m.write(ir.Poke, offset, value) }

// Add is [Tape.Add] from the mark.
func (m Mark) Add(offset int, value Value) { m.write(ir.Bump, offset, value) }

func (m Mark) write(op ir.Op, offset int, value Value) {
	b := m.tape.builder()
	b.emit(m.tape.access(ir.Instr{Op: op, B: b.use(value)}, m.pointer, offset))
}

// Address is [Tape.Address] from the mark.
func (m Mark) Address(offset int) Value {
	b := m.tape.builder()
	switch {
	case offset == 0:
		return m.pointer
	case m.tape.spec.Ring > 0:
		return b.Copy(m.tape.onRing(m.pointer, offset))
	}
	return b.Binary(Add, m.pointer, b.Const(int64(offset)))
}

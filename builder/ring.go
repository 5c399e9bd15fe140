package builder

import "github.com/esorun/esorun/internal/engine/ir"

const (
	maxRing = 1 << 30

	// byteRing is how many cells a byte can address.
	byteRing = 256
)

// ring is what a tape with [TapeSpec.Ring] needs to keep its addresses on the ring.
type ring struct {
	remainders Memory // for a small ring: each of its addresses modulo the size
	last       ringAddress
}

// ringAddress is the last address that has been computed, since the next is often the same.
type ringAddress struct {
	pointer ir.Operand
	offset  int
	address Value
}

func (t *Tape) declareRing() {
	b, size := t.owner, int64(t.spec.Ring)
	b.program.Tape.Reserved = min(size, reservedCells)
	if size > reservedCells {
		// The rest counts toward the memory limit. It has to exist before any code runs.
		b.prepend(ir.Instr{Op: ir.Reach, Cond: ir.Greater, A: b.program.Const(size - 1)})
	}
	if size < byteRing && !isPowerOfTwo(size) {
		table := make([]int64, 2*byteRing)
		for i := range table {
			table[i] = int64(i) % size
		}
		t.remainders = b.addMemory(ir.Memory{Name: "remainders", Reserved: int64(len(table)), Initial: table})
	}
}

func isPowerOfTwo(n int64) bool { return n&(n-1) == 0 }

// onRing returns the address at an offset from a pointer.
func (t *Tape) onRing(pointer Value, offset int) Value {
	size := t.spec.Ring
	if offset = (offset%size + size) % size; offset == 0 {
		return pointer
	}
	if last := t.last; last.pointer != pointer.operand || last.offset != offset || last.address.epoch != t.owner.epoch {
		t.last = ringAddress{pointer: pointer.operand, offset: offset, address: t.reduce(pointer, offset)}
	}
	return t.last.address
}

// reduce returns value + offset modulo the size. Each of the two is a byte, or else an address on the ring.
func (t *Tape) reduce(value Value, offset int) Value {
	b, size := t.owner, int64(t.spec.Ring)
	if t.remainders != (Memory{}) {
		return t.remainders.Offset(offset).Load(value)
	}
	if offset != 0 {
		value = b.Binary(Add, value, b.Const(int64(offset)))
	} else if size >= byteRing {
		return value
	}
	if isPowerOfTwo(size) {
		return b.Binary(And, value, b.Const(size-1))
	}
	return b.Select(value, Less, b.Const(size), value, b.Binary(Sub, value, b.Const(size)))
}

// cellOf returns the cell of the ring that any number stands for.
func (t *Tape) cellOf(address Value) Value {
	b, size := t.builder(), int64(t.spec.Ring)
	if size == 0 {
		refuse("the tape is no ring")
	}
	if number, isConst := b.program.ConstValue(b.use(address)); isConst {
		return b.Const((number%size + size) % size)
	}
	if b.fits(address, ir.U8) {
		return t.reduce(address, 0)
	}
	return b.Binary(FloorRem, address, b.Const(size))
}

// LoadAt returns the cell of a ring that has this number, modulo the ring's size.
func (t *Tape) LoadAt(address Value) Value {
	cell := t.cellOf(address)
	return t.owner.result(t.owner.program.Tape.Type, ir.Instr{Op: ir.Peek, A: cell.operand})
}

// MoveTo moves the pointer to the cell of a ring that has this number, modulo the ring's size.
func (t *Tape) MoveTo(address Value) { t.setPointer(t.cellOf(address)) }

func (t *Tape) setPointer(address Value) {
	t.owner.code.Move(t.pointer.operand, address.operand)
	t.last = ringAddress{}
}

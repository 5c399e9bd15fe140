package builder

import (
	"math"

	"github.com/esorun/esorun/internal/engine/ir"
)

// maxReserved bounds the part of a memory that the memory limit does not count.
const maxReserved = 1 << 27

// MemorySpec describes a [Memory].
type MemorySpec struct {
	Name string
	Type Type

	// Reserved is how many addresses from 0 on exist from the start. They are the fastest, and like code
	// they do not count toward the memory limit.
	Reserved int

	// Cells is how many addresses from 0 on the optimiser may keep in registers, where the program names
	// them by constants or by [Memory.Cell]. Only a memory that is declared before all other memories,
	// stacks and the tape may have cells, and no [Function] may reach it.
	Cells int

	// ArraysFrom and ArraysTo guess that computed addresses lie from the first below the second, so that the
	// cells outside can stay in registers. A wrong guess costs only speed. With both 0, it is all above the cells.
	ArraysFrom, ArraysTo int64
}

// Memory is an address space. Every 64-bit address is an element, and only those that are written take room.
type Memory struct {
	owner  *Builder
	ref    ir.Ref
	offset int32
}

// NewMemory declares a memory.
func (b *Builder) NewMemory(spec MemorySpec) Memory {
	b.checkOpen()
	switch {
	case min(spec.Reserved, spec.Cells) < 0 || max(spec.Reserved, spec.Cells) > maxReserved:
		refuse("Reserved and Cells are not both from 0 to %d", maxReserved)
	case spec.Cells > 0 && len(b.layout) > 0:
		refuse("a memory with cells has to be declared before all other memories, stacks and the tape")
	case spec.Cells > 0:
		b.program.Cells, b.program.Arrays = spec.Cells, ir.Range{Start: spec.ArraysFrom, End: spec.ArraysTo}
		if b.program.Arrays == (ir.Range{}) {
			b.program.Arrays = ir.Range{Start: int64(spec.Cells), End: math.MaxInt64}
		}
	}
	b.declare(declaration{kind: "memory", name: spec.Name, typ: spec.Type})
	return b.addMemory(ir.Memory{Name: spec.Name, Type: spec.Type.lower(), Reserved: int64(max(spec.Reserved, spec.Cells))})
}

func (b *Builder) addMemory(declared ir.Memory) Memory {
	if len(b.program.Memories) == maxDeclared {
		refuse("the program has %d memories already", maxDeclared)
	}
	declared.IsPrivate = true // until a function says that it writes there
	b.program.Memories = append(b.program.Memories, declared)
	return Memory{owner: b, ref: ir.Ref(len(b.program.Memories) - 1)}
}

func (m Memory) declared() *ir.Memory {
	m.owner.checkOpen()
	return &m.owner.program.Memories[m.ref]
}

// SetInitial gives the first elements of the memory their values at the start of a run, or of a REPL's entry.
func (m Memory) SetInitial(values []int64) {
	declared := m.declared()
	declared.Initial, declared.Reserved = make([]int64, len(values)), max(declared.Reserved, int64(len(values)))
	for address, value := range values {
		declared.Initial[address] = declared.Type.Wrap(value)
	}
}

// Offset returns the same memory, with a number added to each address that Load and Store are given. That
// reaches a field of a record with no addition.
func (m Memory) Offset(by int) Memory {
	m.owner.checkOpen()
	m.offset = checkedOffset(int(m.offset) + int(checkedOffset(by)))
	return m
}

// Cell returns an element as a variable; see [MemorySpec.Cells].
func (m Memory) Cell(address int) Value {
	t := m.declared().Type
	if !m.hasCells() || address < 0 || address >= m.owner.program.Cells {
		refuse("the memory has no cell %d", address)
	}
	return Value{owner: m.owner, operand: ir.CellAt(address), typ: t, isAssignable: true}
}

func (m Memory) hasCells() bool { return m.owner.program.HasCellsIn(m.ref) }

// Load returns the element at an address.
func (m Memory) Load(address Value) Value {
	if cell, isCell := m.cellAt(address); isCell {
		return m.owner.Copy(cell)
	}
	return m.owner.result(m.declared().Type, ir.Instr{Op: ir.Load, Ref: m.ref, A: m.use(address), Offset: m.offset})
}

// Store assigns the element at an address.
func (m Memory) Store(address, value Value) {
	if cell, isCell := m.cellAt(address); isCell {
		m.owner.Set(cell, value)
		return
	}
	value = m.owner.narrow(m.declared().Type, value)
	m.owner.emit(ir.Instr{Op: ir.Store, Ref: m.ref, A: m.use(address), Offset: m.offset, B: value.operand})
}

// cellAt returns the cell that a constant address names.
func (m Memory) cellAt(address Value) (cell Value, isCell bool) {
	m.owner.checkOpen()
	number, isConst := m.owner.program.ConstValue(m.owner.use(address))
	if number += int64(m.offset); !isConst || !m.hasCells() || uint64(number) >= uint64(m.owner.program.Cells) {
		return Value{}, false
	}
	return m.Cell(int(number)), true
}

// use returns the operand of an address. If a fault has just bounded it, the optimiser can let that one test
// also settle its guess at the arrays.
func (m Memory) use(address Value) ir.Operand {
	b := m.owner
	if b.use(address) == b.lastBound.value && m.hasCells() {
		b.program.Faults[b.lastBound.fault].BoundsCells = true
	}
	return address.operand
}

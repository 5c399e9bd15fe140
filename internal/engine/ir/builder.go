package ir

import (
	"cmp"
	"slices"
)

// Builder appends to a program. Each instruction goes to the end of Block and gets the position Pos.
type Builder struct {
	*Program
	Block *Block
	Pos   Pos

	slab []Instr // the latest blocks lie in it end to end, so that none has room to spare
}

// NewBuilder starts a program at its entry.
func NewBuilder() *Builder {
	program := &Program{}
	return &Builder{Program: program, Block: program.NewBlock()}
}

// Bounds on the length of a slab.
const minSlab, maxSlab = 32, 1 << 13

// MaxBlockInstrs is the length beyond which a block should not grow. Each time that one outgrows its room it is
// copied, so one long block takes several times the memory of many short ones.
const MaxBlockInstrs = 1024

// IsBlockLong reports whether the current block should end at the next chance.
func (b *Builder) IsBlockLong() bool { return len(b.Block.Instrs) > MaxBlockInstrs/2 }

// EndLongBlock goes on in a new block if the current one is long. No temporary may be needed across the call.
func (b *Builder) EndLongBlock() {
	if b.IsBlockLong() {
		next := b.NewBlock()
		b.Jump(next)
		b.Block = next
	}
}

// Emit appends an instruction.
func (b *Builder) Emit(in Instr) {
	in.Pos = b.Pos
	own := b.Block.Instrs
	endsSlab := len(own) == 0 || len(b.slab) > 0 && &own[len(own)-1] == &b.slab[len(b.slab)-1]
	if !endsSlab || len(own) >= MaxBlockInstrs {
		b.Block.Instrs = append(own, in)
		return
	}
	if len(b.slab) == cap(b.slab) {
		b.slab = append(make([]Instr, 0, min(max(2*cap(b.slab), minSlab), maxSlab)), own...)
	}
	b.slab = append(b.slab, in)
	b.Block.Instrs = slices.Clip(b.slab[len(b.slab)-len(own)-1:])
}

// Value appends an instruction with a new temporary as its Dst, and returns that.
func (b *Builder) Value(in Instr) Operand {
	in.Dst = b.NewTemp()
	b.Emit(in)
	return in.Dst
}

// Move assigns a register.
func (b *Builder) Move(dst, value Operand) { b.Emit(Instr{Op: Move, Dst: dst, A: value}) }

// Binary returns x op y.
func (b *Builder) Binary(op Op, x, y Operand) Operand { return b.Value(Instr{Op: op, A: x, B: y}) }

// Compare returns 1 if x cond y, else 0.
func (b *Builder) Compare(x Operand, cond Cond, y Operand) Operand {
	return b.Value(Instr{Op: Compare, Cond: cond, A: x, B: y})
}

// Load returns the element of memory at address + offset.
func (b *Builder) Load(memory Ref, address Operand, offset int32) Operand {
	return b.Value(Instr{Op: Load, Ref: memory, A: address, Offset: offset})
}

// Store assigns the element of memory at address + offset.
func (b *Builder) Store(memory Ref, address Operand, offset int32, value Operand) {
	b.Emit(Instr{Op: Store, Ref: memory, A: address, Offset: offset, B: value})
}

// Wrap returns value, reduced to a type.
func (b *Builder) Wrap(t Type, value Operand) Operand {
	return b.Value(Instr{Op: Wrap, Type: t, A: value})
}

// Peek returns the element of the tape at address + offset.
func (b *Builder) Peek(address Operand, offset int32) Operand {
	return b.Value(Instr{Op: Peek, A: address, Offset: offset})
}

// Poke assigns the element of the tape at address + offset.
func (b *Builder) Poke(address Operand, offset int32, value Operand) {
	b.Emit(Instr{Op: Poke, A: address, Offset: offset, B: value})
}

// Increase adds a constant to a register.
func (b *Builder) Increase(register Operand, by int64) {
	b.Emit(Instr{Op: Add, Dst: register, A: register, B: b.Const(by)})
}

// Tick counts a step.
func (b *Builder) Tick() { b.Emit(Instr{Op: Tick}) }

// TrapIf raises fault if x cond y. Detail is for its message.
func (b *Builder) TrapIf(x Operand, cond Cond, y Operand, fault Ref, detail Operand) {
	b.Emit(Instr{Op: Trap, Cond: cond, A: x, B: y, C: detail, Ref: fault})
}

// End gives the current block its exit.
func (b *Builder) End(exit Exit) {
	exit.Pos = b.Pos
	slices.SortFunc(exit.Cases, func(x, y Case) int { return cmp.Compare(x.Value, y.Value) })
	b.Block.Exit = exit
}

// Jump ends the current block with a jump.
func (b *Builder) Jump(to *Block) { b.End(Exit{Kind: Jump, To: to}) }

// Branch ends the current block with a choice.
func (b *Builder) Branch(x Operand, cond Cond, y Operand, then, otherwise *Block) {
	b.End(Exit{Kind: Branch, Cond: cond, A: x, B: y, To: then, Next: otherwise})
}

// Dispatch ends the current block with a jump to one of the targets, by an index that is known to be valid.
func (b *Builder) Dispatch(index Operand, targets []*Block) {
	if len(targets) == 0 {
		return // No index is valid.
	}
	last := len(targets) - 1
	exit := Exit{Kind: Switch, A: index, Next: targets[last]}
	for i, target := range targets[:last] {
		exit.Cases = append(exit.Cases, Case{Value: int64(i), To: target})
	}
	b.End(exit)
}

// Call ends the current block with a call, and goes on in the block that it returns to.
func (b *Builder) Call(callee *Block) {
	next := b.NewBlock()
	b.End(Exit{Kind: Call, To: callee, Next: next})
	b.Block = next
}

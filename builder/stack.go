package builder

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

const (
	maxPendingSlots = 16
	maxFetchedSlots = 8 // for one Peek, Drop or Require
	reservedSlots   = 1 << 10
)

// StackSpec describes a [Stack].
type StackSpec struct {
	Name string // as errors and the debugger call it; if empty, "stack"
	Type Type

	// Underflow, if set, words the error of an instruction that needs more values than the stack has.
	Underflow func(has, needs int64) (message, hint string)
}

// Stack is a stack of values, bounded only by the memory limit. The first of a program is the fastest, unless
// the program has a [Tape].
type Stack struct {
	// Between two labels or jumps the top of the stack exists only in slots, so most values never reach memory.
	// Elsewhere the top is in a variable, and the element that belongs to it is out of date.
	owner      *Builder
	name       string
	typ        ir.Type
	underflow  Fault
	depth, top Value  // as they were at the last flush
	elements   Memory // the zero Memory if they lie on the engine's tape

	slots []slot // from the bottom up
	base  int32  // where the first of them lies, counted from depth
}

type slot struct {
	value      Value
	wasFetched bool
}

// NewStack declares a stack, which starts empty.
func (b *Builder) NewStack(spec StackSpec) *Stack {
	b.checkOpen()
	s := &Stack{owner: b, name: cmp.Or(spec.Name, "stack"), typ: spec.Type.lower()}
	b.declare(declaration{kind: "stack", name: s.name, typ: spec.Type})
	prefix := ""
	if len(b.stacks) > 0 {
		prefix = s.name + "_"
	}
	s.depth, s.top = b.newVariable(prefix+"depth", ir.I64), b.newVariable(prefix+"top", s.typ)
	if b.program.Tape == nil {
		b.program.Tape = &ir.Tape{Type: s.typ, Reserved: reservedSlots, Margin: maxPendingSlots, IsPrivate: true, Pointer: s.depth.operand}
	} else {
		s.elements = b.addMemory(ir.Memory{Name: s.name, Type: s.typ, Reserved: reservedSlots})
	}
	explain := spec.Underflow
	if explain == nil {
		explain = s.explainUnderflow
	}
	s.underflow = b.NewFault(FaultSpec{Name: "empty_" + s.name, Explain: func(depth, neededDepth, needs int64) (string, string) {
		return explain(needs-(neededDepth-depth), int64(min(uint64(needs), math.MaxInt64))) // One more than the highest has wrapped.
	}})
	b.stacks = append(b.stacks, s)
	return s
}

func (s *Stack) explainUnderflow(has, needs int64) (message, hint string) {
	if has == 0 {
		return fmt.Sprintf("the %s is empty", s.name), ""
	}
	return fmt.Sprintf("%d values are needed, but the %s holds only %d", needs, s.name, has), ""
}

func (s *Stack) builder() *Builder {
	if s == nil {
		refuse("the stack is nil")
	}
	s.owner.current()
	if !slices.Contains(s.owner.stacks, s) {
		refuse("the Stack is a copy")
	}
	return s.owner
}

func (s *Stack) isOnTape() bool { return s.elements == Memory{} }

// Push puts a value on the stack.
func (s *Stack) Push(value Value) {
	b := s.builder()
	if s.slots = append(s.slots, slot{value: b.Copy(b.narrow(s.typ, value))}); len(s.slots) >= maxPendingSlots {
		s.flush()
	}
}

// Pop takes the top off the stack. The run fails if there is none.
func (s *Stack) Pop() Value {
	value := s.slot(0)
	s.slots = s.slots[:len(s.slots)-1]
	return value
}

// slot returns a value near the top.
func (s *Stack) slot(under int) Value {
	s.Require(under + 1)
	value := s.slots[len(s.slots)-1-under].value
	if value.epoch != 0 {
		value.epoch = s.owner.epoch // A slot outlasts an instruction.
	}
	return value
}

// Require makes the run fail unless the stack holds that many values. An instruction that pops several calls it
// first, so that its error counts them all.
func (s *Stack) Require(count int) {
	b := s.builder()
	missing := int64(count) - int64(len(s.slots))
	switch {
	case count < 0 || count > maxOffset:
		refuse("the count %d is not from 0 to %d", count, maxOffset)
	case missing <= 0:
		return
	}
	b.FailIf(s.depth, Less, b.Const(missing-int64(s.base)), s.underflow, b.Const(int64(count)))
	for count <= maxFetchedSlots && len(s.slots) < count {
		s.fetch()
	}
}

// Peek returns the value that lies so many places under the top, which itself is 0. The run fails if there is none.
func (s *Stack) Peek(under Value) Value {
	b := s.builder()
	if n, isConst := b.program.ConstValue(b.use(under)); isConst && 0 <= n && n < maxFetchedSlots {
		return s.slot(int(n))
	}
	s.spill()
	s.requireComputed(b.Binary(Add, under, b.Const(1)), under)
	return s.load(b.Binary(Sub, s.depth, under), -1)
}

// Drop takes that many values off the stack. The run fails if it has fewer, or if the count is negative.
func (s *Stack) Drop(count Value) {
	b := s.builder()
	n, isConst := b.program.ConstValue(b.use(count))
	if isConst && 0 <= n && n <= maxFetchedSlots {
		s.Require(int(n))
		s.slots = s.slots[:len(s.slots)-int(n)]
		return
	}
	s.spill()
	s.requireComputed(count, count)
	if isConst {
		b.code.Increase(s.depth.operand, -n)
	} else {
		b.emit(ir.Instr{Op: ir.Sub, Dst: s.depth.operand, A: s.depth.operand, B: count.operand})
	}
	b.code.Move(s.top.operand, s.load(s.depth, -1).operand)
}

// requireComputed is Require for a flushed stack, and a count that was computed from an operand.
func (s *Stack) requireComputed(count, operand Value) {
	b := s.owner
	b.FailIf(operand, Less, b.Const(0), b.builtinFault(FaultSpec{Name: "negative_count", Explain: explainNegativeCount}))
	b.FailIf(s.depth, Below, count, s.underflow, count)
}

func explainNegativeCount(count, _, _ int64) (message, hint string) {
	return fmt.Sprintf("%d is negative, and so cannot count the values of a stack", count), ""
}

// Depth returns how many values the stack holds.
func (s *Stack) Depth() Value {
	b := s.builder()
	return b.Binary(Add, s.depth, b.Const(int64(s.base)+int64(len(s.slots))))
}

// fetch adds a slot at the bottom. Under an empty stack, its value means nothing.
func (s *Stack) fetch() {
	var value Value
	if s.base--; s.base == -1 {
		value = s.owner.Copy(s.top)
	} else {
		value = s.load(s.depth, s.base)
	}
	s.slots = slices.Insert(s.slots, 0, slot{value: value, wasFetched: true})
}

func (s *Stack) load(address Value, offset int32) Value {
	if s.isOnTape() {
		return s.owner.result(s.typ, ir.Instr{Op: ir.Peek, A: address.operand, Offset: offset})
	}
	return s.owner.result(s.typ, ir.Instr{Op: ir.Load, Ref: s.elements.ref, A: address.operand, Offset: offset})
}

func (s *Stack) store(offset int32, value Value) {
	if b := s.owner; s.isOnTape() {
		value.epoch = 0 // A slot outlasts an instruction.
		b.code.Poke(s.depth.operand, offset, b.lowBits(s.typ, value))
	} else {
		b.code.Store(s.elements.ref, s.depth.operand, offset, value.operand)
	}
}

// spill brings all elements up to date, also that of the top.
func (s *Stack) spill() {
	s.flush()
	s.store(-1, s.top)
}

// flush brings the elements and the variables up to date.
func (s *Stack) flush() {
	if s.base == 0 && len(s.slots) == 0 {
		return
	}
	if s.base == 0 || len(s.slots) == 0 {
		s.fetch() // The old top has to go to its element, or the new one to come from there.
	}
	code, last := s.owner.code, len(s.slots)-1
	for i, slot := range s.slots[:last] {
		if offset := s.base + int32(i); !slot.wasFetched || offset == -1 {
			s.store(offset, slot.value)
		}
	}
	code.Move(s.top.operand, s.slots[last].value.operand)

	growth := int64(s.base) + int64(len(s.slots))
	if growth != 0 {
		code.Increase(s.depth.operand, growth)
	}
	if growth > 0 && s.isOnTape() {
		code.Emit(ir.Instr{Op: ir.Reach, Cond: ir.Greater, A: s.depth.operand})
	}
	s.slots, s.base = s.slots[:0], 0
}

func (b *Builder) flushStacks() {
	b.checkOpen()
	for _, s := range b.stacks {
		s.flush()
	}
}

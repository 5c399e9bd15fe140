package compile

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

const (
	maxPendingSlots = 16
	reservedSlots   = 1 << 10
)

// stack is the value stack while one block is compiled. Between blocks its top is in a variable, and the
// element of the tape that belongs to the top is out of date.
type stack struct {
	*ir.Builder
	depth, cached ir.Operand // as they were at the last flush

	slots []slot // the top of the stack, from the bottom up
	base  int32  // where the first of them lies, counted from depth
}

// number is a constant or a temporary, in two forms.
type number struct {
	exact ir.Operand
	loose ir.Operand // right in its low 32 bits, which is all that a sum, a product or the tape needs
}

func exactly(value ir.Operand) number { return number{exact: value, loose: value} }

type slot struct {
	number
	wasFetched bool
}

func newStack(b *ir.Builder) stack {
	b.Tape = &ir.Tape{Type: ir.I32, Reserved: reservedSlots, Margin: maxPendingSlots, IsPrivate: true}
	b.Tape.Pointer = b.NewVariable("depth")
	return stack{Builder: b, depth: b.Tape.Pointer, cached: b.NewVariableOf(ir.I32, "top")}
}

func (s *stack) push(value number) {
	if s.slots = append(s.slots, slot{number: value}); len(s.slots) == maxPendingSlots {
		s.flush()
	}
}

// need fetches values until there are that many slots.
func (s *stack) need(count int) {
	missing := int32(count - len(s.slots))
	if missing > 0 {
		s.TrapIf(s.depth, ir.Less, s.Const(int64(missing-s.base)), emptyStack, s.Const(int64(count)))
	}
	for range missing {
		s.fetch()
	}
}

// fetch adds a slot at the bottom. Under an empty stack, its value means nothing.
func (s *stack) fetch() {
	value := ir.Instr{Op: ir.Move, A: s.cached}
	if s.base--; s.base < -1 {
		value = ir.Instr{Op: ir.Peek, A: s.depth, Offset: s.base}
	}
	s.slots = slices.Insert(s.slots, 0, slot{number: exactly(s.Value(value)), wasFetched: true})
}

func (s *stack) top() number {
	s.need(1)
	return s.slots[len(s.slots)-1].number
}

func (s *stack) pop() number {
	value := s.top()
	s.slots = s.slots[:len(s.slots)-1]
	return value
}

func (s *stack) popTwo() (top, under number) {
	s.need(2)
	return s.pop(), s.pop()
}

// flush brings the tape and the variables up to date.
func (s *stack) flush() {
	if s.base == 0 && len(s.slots) == 0 {
		return
	}
	if s.base == 0 || len(s.slots) == 0 {
		s.fetch() // The old top has to go to the tape, or the new one to come from there.
	}
	last := len(s.slots) - 1
	for i, slot := range s.slots[:last] {
		if offset := s.base + int32(i); !slot.wasFetched || offset == -1 {
			s.Poke(s.depth, offset, slot.loose)
		}
	}
	s.Move(s.cached, s.slots[last].exact)

	growth := int64(s.base) + int64(len(s.slots))
	if growth != 0 {
		s.Increase(s.depth, growth)
	}
	if growth > 0 {
		s.Emit(ir.Instr{Op: ir.Reach, Cond: ir.Greater, A: s.depth})
	}
	s.slots, s.base = s.slots[:0], 0
}

package compile

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

const (
	maxPendingSlots = 16
	reservedSlots   = 1 << 10
)

// stack is the value stack while one block is compiled.
type stack struct {
	*ir.Builder
	depth ir.Operand // as it was at the last flush

	slots []slot // the top of the stack, from the bottom up
	base  int32  // where the first of them lies, counted from depth
}

type slot struct {
	value    ir.Operand // a constant or a temporary
	isOnTape bool
}

func newStack(b *ir.Builder, initial []int64) stack {
	s := stack{Builder: b, depth: b.NewVariable("depth")}
	b.Tape = &ir.Tape{Type: ir.I32, Reserved: int64(len(initial)) + reservedSlots, Initial: initial, Margin: maxPendingSlots}
	b.Move(s.depth, b.Const(int64(len(initial))))
	return s
}

func (s *stack) push(value ir.Operand) {
	if s.slots = append(s.slots, slot{value: value}); len(s.slots) == maxPendingSlots {
		s.flush()
	}
}

// need fetches from the tape until there are that many slots.
func (s *stack) need(count int) {
	missing := int32(count - len(s.slots))
	if missing <= 0 {
		return
	}
	s.TrapIf(s.depth, ir.Less, s.Const(int64(missing-s.base)), emptyStack, s.Const(int64(count)))
	for range missing {
		s.base--
		s.slots = slices.Insert(s.slots, 0, slot{value: s.Peek(s.depth, s.base), isOnTape: true})
	}
}

func (s *stack) top() ir.Operand {
	s.need(1)
	return s.slots[len(s.slots)-1].value
}

func (s *stack) pop() ir.Operand {
	value := s.top()
	s.slots = s.slots[:len(s.slots)-1]
	return value
}

func (s *stack) popTwo() (top, under ir.Operand) {
	s.need(2)
	return s.pop(), s.pop()
}

// flush brings the tape and the depth up to date.
func (s *stack) flush() {
	for i, slot := range s.slots {
		if !slot.isOnTape {
			s.Poke(s.depth, s.base+int32(i), slot.value)
		}
	}
	growth := int64(s.base) + int64(len(s.slots))
	if growth != 0 {
		s.Increase(s.depth, growth)
	}
	if growth > 0 {
		s.Emit(ir.Instr{Op: ir.Reach, Cond: ir.Greater, A: s.depth})
	}
	s.slots, s.base = s.slots[:0], 0
}

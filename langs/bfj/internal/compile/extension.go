package compile

import (
	"fmt"

	"github.com/esorun/esorun/internal/engine/ir"
)

const (
	noSuchMark ir.Ref = iota // (mark, count)
	tooManyCalls
)

// jumps is the state for BrainFuckJ's marks. At each of them, and after each call, the variable
// "pointer" is the language's pointer.
type jumps struct {
	marks      []*ir.Block // those not yet passed
	dispatcher *ir.Block   // jumps to the mark whose number is in target
	target     ir.Operand
	calls      ir.Operand // in progress
}

func (c *compiler) declareJumps() {
	c.target, c.calls = c.NewVariable("target"), c.NewVariable("calls")
	for range c.Marks {
		c.marks = append(c.marks, c.NewBlock())
	}
	c.dispatcher = c.NewBlock()
	(&ir.Builder{Program: c.Program, Block: c.dispatcher}).Dispatch(c.target, c.marks)

	c.Faults = []ir.Fault{
		noSuchMark: {Name: "no_such_mark", Explain: func(mark, count, _ int64) (string, string) {
			return fmt.Sprintf("there is no mark %d", mark), fmt.Sprintf("marks count from 0, and the program has %d", count)
		}},
		tooManyCalls: ir.PlainFault("too_many_calls", fmt.Sprintf("the call stack is full at its depth of %d", c.MaxCalls),
			"-o max_stack_depth=N sets it, and -1 leaves only --max-memory"),
	}
	strayReturn := ir.PlainFault("stray_return", "'}' with no call in progress", "jump over a routine with '*' until a '{' calls it")
	c.StrayReturn, c.TracesCalls = &strayReturn, true
}

// extension compiles a command that only BrainFuckJ has.
func (c *compiler) extension(symbol byte, cell int32) {
	switch symbol {
	case ')':
		c.hold(cell, c.Binary(ir.Shift, c.peek(cell), c.Const(1)))
	case '%':
		c.store()
		c.hold(cell, c.Peek(c.onRing(c.peek(cell), 0), 0))
	case '^':
		c.pointAt(cell, c.onRing(c.peek(cell), 0))
	case '|':
		c.pointAt(cell, c.Const(0))
	case '!':
		c.pointAt(cell, c.Const(0))
		c.Emit(ir.Instr{Op: ir.Invoke, Ref: clearCells})
	default:
		c.catchUp(cell)
		c.transfer(symbol, cell)
	}
}

func (c *compiler) transfer(symbol byte, cell int32) {
	switch symbol {
	case '$':
		c.continueIn(c.marks[0])
		c.marks = c.marks[1:]
	case '*':
		c.aim(cell)
		c.Tick()
		c.Jump(c.dispatcher)
		c.enter(c.NewBlock())
	case '{':
		c.aim(cell)
		c.call()
	case '}':
		c.End(ir.Exit{Kind: ir.Return})
		c.enter(c.NewBlock())
	}
}

func (c *compiler) aim(cell int32) {
	c.Move(c.target, c.peek(cell))
	c.TrapIf(c.target, ir.AboveEqual, c.Const(int64(c.Marks)), noSuchMark, ir.None)
}

func (c *compiler) call() {
	if c.MaxCalls >= 0 {
		c.TrapIf(c.calls, ir.Equal, c.Const(c.MaxCalls), tooManyCalls, ir.None)
	}
	c.Tick()
	c.Increase(c.calls, 1)
	after := c.NewBlock()
	c.End(ir.Exit{Kind: ir.Call, To: c.dispatcher, Next: after})
	c.enter(after)
	c.Increase(c.calls, -1)
}

func runClearCells(rt ir.Runtime, _, _ int64) (int64, error) {
	rt.ClearTape()
	return 0, nil
}

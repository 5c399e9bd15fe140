package compile

import (
	"fmt"

	"github.com/esorun/esorun/builder"
)

// jumps is the state for BrainFuckJ's marks. At each of them, and after each call, the tape's pointer is the
// language's pointer.
type jumps struct {
	marks       []builder.Label
	passedMarks int
	dispatcher  builder.Label // jumps to the mark whose number is in target
	target      builder.Value
	calls       builder.Value // in progress

	noSuchMark   builder.Fault // (mark, count)
	tooManyCalls builder.Fault
}

func (c *compiler) declareJumps() {
	c.target, c.calls = c.NewVariable("target", builder.Int64), c.NewVariable("calls", builder.Int64)
	for range c.Marks {
		c.marks = append(c.marks, c.NewLabel())
	}
	c.dispatcher = c.NewLabel()

	c.noSuchMark = c.NewFault(builder.FaultSpec{Name: "no_such_mark", Explain: func(mark, count, _ int64) (string, string) {
		return fmt.Sprintf("there is no mark %d", mark), fmt.Sprintf("marks count from 0, and the program has %d", count)
	}})
	c.tooManyCalls = c.NewFault(builder.FaultSpec{
		Name: "too_many_calls", Message: fmt.Sprintf("the call stack is full at its depth of %d", c.MaxCalls),
		Hint: "-o max_stack_depth=N sets it, and -1 leaves only --max-memory",
	})
	c.StrayReturn = c.NewFault(builder.FaultSpec{
		Name: "stray_return", Message: "'}' with no call in progress", Hint: "jump over a routine with '*' until a '{' calls it",
	})
}

// placeDispatcher makes the code that all jumps and calls share. Each has checked its mark.
func (c *compiler) placeDispatcher() {
	c.Place(c.dispatcher)
	if len(c.marks) == 0 {
		return
	}
	last, cases := len(c.marks)-1, map[int64]builder.Label{}
	for number, mark := range c.marks[:last] {
		cases[int64(number)] = mark
	}
	c.Switch(c.target, cases, c.marks[last])
}

// extension compiles a command that only BrainFuckJ has.
func (c *compiler) extension(symbol byte, cell int32) {
	switch symbol {
	case ')':
		c.hold(cell, c.Binary(builder.ShiftRight, c.peek(cell), c.Const(1)))
	case '%':
		c.store()
		c.hold(cell, c.tape.LoadAt(c.peek(cell)))
	case '^':
		c.pointAt(cell, c.peek(cell))
	case '|':
		c.pointAt(cell, c.Const(0))
	case '!':
		c.pointAt(cell, c.Const(0))
		c.Invoke(c.clearCells)
	default:
		c.catchUp(cell)
		c.transfer(symbol, cell)
	}
}

func (c *compiler) transfer(symbol byte, cell int32) {
	switch symbol {
	case '$':
		c.enter(c.marks[c.passedMarks])
		c.passedMarks++
	case '*':
		c.aim(cell)
		c.Tick()
		c.jump(c.dispatcher)
	case '{':
		c.aim(cell)
		c.call()
	case '}':
		c.release()
		c.Return()
	}
}

func (c *compiler) aim(cell int32) {
	c.Set(c.target, c.peek(cell))
	c.FailIf(c.target, builder.AboveEqual, c.Const(int64(c.Marks)), c.noSuchMark)
}

func (c *compiler) call() {
	if c.MaxCalls >= 0 {
		c.FailIf(c.calls, builder.Equal, c.Const(c.MaxCalls), c.tooManyCalls)
	}
	c.Tick()
	c.Increase(c.calls, 1)
	c.release()
	c.Call(c.dispatcher)
	c.Increase(c.calls, -1)
}

func runClearCells(m builder.Machine, _, _ int64) (int64, error) {
	m.ClearTape()
	return 0, nil
}

package compile

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/just/internal/syntax"
)

// findLoops marks the labels that a later jump names. Every cycle passes one, or a call or a computed jump.
func findLoops(source *syntax.Program) []bool {
	passed, headsLoop := make([]bool, len(source.Labels.List)), make([]bool, len(source.Labels.List))
	for _, in := range source.Instrs {
		if target := in.Operands[1]; target.Role == syntax.Target && !target.IsPopped {
			headsLoop[target.Number] = passed[target.Number]
		} else if in.Op == syntax.Label {
			passed[in.Operands[0].Number] = true
		}
	}
	return headsLoop
}

func (c *compiler) control(in *syntax.Instr) {
	switch operand := in.Operands[0]; in.Op {
	case syntax.Label:
		c.Place(c.labels[operand.Number])
		if c.headsLoop[operand.Number] {
			c.Tick()
		}
	case syntax.Jmp, syntax.JmpZ:
		c.jump(in)
	case syntax.JmpIndex:
		index := c.value(operand)
		c.checkLabel(index)
		c.stack.Push(index)
	case syntax.Macro:
		c.Place(c.macros[operand.Number])
	case syntax.Call:
		c.Tick()
		c.Call(c.macros[operand.Number])
	case syntax.End:
		c.Return()
	case syntax.Done:
		c.Halt()
	}
}

// endsBlock reports whether control can leave or arrive at such an instruction.
func endsBlock(op syntax.Op) bool {
	switch op {
	case syntax.Label, syntax.Jmp, syntax.JmpZ, syntax.Macro, syntax.Call, syntax.End, syntax.Done:
		return true
	}
	return false
}

func (c *compiler) jump(in *syntax.Instr) {
	var condition builder.Value
	if in.Operands[0].IsPopped {
		condition = c.inspectTop()
	} else {
		condition = c.read(c.locate(in.Operands[0]))
	}
	cond, label := builder.NotEqual, in.Operands[1]
	if in.Op == syntax.JmpZ {
		cond = builder.Equal
	}
	if !label.IsPopped {
		c.JumpIf(condition, cond, c.Const(0), c.labels[label.Number])
		return
	}

	if c.dispatcher == (builder.Label{}) {
		c.target, c.dispatcher = c.NewVariable("target", builder.Int32), c.NewLabel()
	}
	next, taken := c.NewLabel(), c.NewLabel()
	c.Set(c.target, c.stack.Pop())
	c.Branch(condition, cond, c.Const(0), taken, next)
	c.Place(taken)
	c.checkLabel(c.target)
	c.Tick()
	c.Jump(c.dispatcher)
	c.Place(next)
}

// placeDispatcher makes the code that all computed jumps share. Each has checked its index.
func (c *compiler) placeDispatcher() {
	if c.dispatcher == (builder.Label{}) {
		return
	}
	c.Place(c.dispatcher)
	if len(c.labels) == 0 {
		return
	}
	last, cases := len(c.labels)-1, map[int64]builder.Label{}
	for index, label := range c.labels[:last] {
		cases[int64(index)] = label
	}
	c.Switch(c.target, cases, c.labels[last])
}

func (c *compiler) checkLabel(index builder.Value) {
	c.FailIf(index, builder.AboveEqual, c.Const(int64(len(c.labels))), c.noSuchLabel)
}

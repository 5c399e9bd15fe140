package compile

import (
	"github.com/esorun/esorun/internal/engine/ir"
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
		if c.goOnIn(c.labels[operand.Number]); c.headsLoop[operand.Number] {
			c.Tick()
		}
	case syntax.Jmp, syntax.JmpZ:
		c.jump(in)
	case syntax.JmpIndex:
		index := c.value(operand)
		c.checkLabel(index)
		c.stack.push(exactly(index))
	case syntax.Macro:
		c.goOnIn(c.macros[operand.Number])
	case syntax.Call:
		c.stack.flush()
		c.Tick()
		c.Call(c.macros[operand.Number])
	case syntax.End:
		c.leave(ir.Exit{Kind: ir.Return})
	case syntax.Done:
		c.leave(ir.Exit{Kind: ir.Halt})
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

func (c *compiler) goOnIn(block *ir.Block) {
	c.stack.flush()
	c.Jump(block)
	c.Block = block
}

// leave ends the block, and goes on in one that nothing leads to.
func (c *compiler) leave(exit ir.Exit) {
	c.stack.flush()
	c.End(exit)
	c.Block = c.NewBlock()
}

func (c *compiler) jump(in *syntax.Instr) {
	var condition ir.Operand
	if in.Operands[0].IsPopped {
		condition = c.inspectTop()
	} else {
		condition = c.read(c.locate(in.Operands[0]))
	}
	cond, next := ir.NotEqual, c.NewBlock()
	if in.Op == syntax.JmpZ {
		cond = ir.Equal
	}
	var taken *ir.Block
	if label := in.Operands[1]; label.IsPopped {
		taken = c.computedJump(c.stack.pop().exact)
	} else {
		taken = c.labels[label.Number]
	}
	c.stack.flush()
	c.Branch(condition, cond, c.Const(0), taken, next)
	c.Block = next
}

// computedJump returns a block that jumps to the label with that index.
func (c *compiler) computedJump(index ir.Operand) *ir.Block {
	from := c.Block
	if c.dispatcher == nil {
		c.target, c.dispatcher = c.NewVariableOf(ir.I32, "target"), c.NewBlock()
		c.Block = c.dispatcher
		c.Dispatch(c.target, c.labels)
	}
	jump := c.NewBlock()
	c.Block = jump
	c.checkLabel(c.target)
	c.Tick()
	c.Jump(c.dispatcher)

	c.Block = from
	c.Move(c.target, index)
	return jump
}

func (c *compiler) checkLabel(index ir.Operand) {
	c.TrapIf(index, ir.AboveEqual, c.Const(int64(len(c.labels))), noSuchLabel, ir.None)
}

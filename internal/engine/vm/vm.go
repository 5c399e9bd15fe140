// Package vm is the portable back end: a loop in Go that runs a program on every platform.
//
// An [Executable] runs a program plainly, and a [Tracer] runs it for a debugger.
package vm

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
)

// Executable runs a program. The zero value is ready for use.
type Executable struct {
	code *code
}

// Run runs the machine's program to its end.
func (e *Executable) Run(m *machine.Machine) error {
	e.code = newCode(m)
	return e.code.run(0, e.code.helpAndRelink)
}

// CallSite returns the position of the call that left a return address on the stack.
func (e *Executable) CallSite(returnAddress int64) ir.Pos {
	return e.code.origins[returnAddress-1].pos
}

// helper does for an instruction what runFast would have had to call a function for, and returns the index to
// go on at.
type helper func(*instr) (next int32, err error)

// run runs the code from an index to its end.
func (c *code) run(index int32, help helper) error {
	switch tape := c.machine.Tape.(type) {
	case *machine.TapeOf[uint8]:
		return run(c, tape, index, help)
	case *machine.TapeOf[uint16]:
		return run(c, tape, index, help)
	case *machine.TapeOf[uint32]:
		return run(c, tape, index, help)
	case *machine.TapeOf[int32]:
		return run(c, tape, index, help)
	case *machine.TapeOf[int64]:
		return run(c, tape, index, help)
	}
	return run(c, &machine.TapeOf[int64]{}, index, help)
}

func run[E machine.Element](c *code, tape *machine.TapeOf[E], index int32, help helper) error {
	for {
		var in *instr
		c.window, c.read, c.written = c.machine.Console().Lend(), 0, 0
		in, c.machine.Fuel = runFast(c, tape.Elements, &c.instrs[index], c.machine.Fuel)
		c.machine.Console().Reclaim(len(c.window.In)-c.read, len(c.window.Out)-c.written)
		var err error
		if index, err = help(in); index == ended || err != nil {
			return err
		}
	}
}

const ended = -1

// helpAndRelink is the helper of a plain run. It follows the cells and the tape when they have grown, and each
// instruction keeps its index.
func (c *code) helpAndRelink(in *instr) (next int32, err error) {
	layout := c.machine.LayoutVersion()
	next, err = c.help(in)
	if layout != c.machine.LayoutVersion() && c.hasMoved() {
		c.link()
	}
	return next, err
}

// help is the part that all helpers share.
func (c *code) help(in *instr) (next int32, err error) {
	m, from := c.machine, &c.origins[in.index]
	isEmpty := false
	switch {
	case m.Fuel < 0:
		err = m.Execute(from.tick)
	case in.op == opPush, in.op == opCall, in.op == opEnter:
		err = m.Descend(from.pos)
	case in.op == opPop, in.op == opReturn, in.op == opLeave:
		isEmpty, err = m.Ascend(from.pos)
	case in.op == opHalt:
		return ended, nil
	case in.op == opSwitch:
		return c.starts[m.Program.Blocks[in.n].Exit.Choose(*in.a, 0).ID], nil
	default:
		return in.index + 1, c.execute(from.instr)
	}
	if isEmpty || err != nil {
		return ended, err
	}
	m.Fuel += int64(in.ticks) // The instruction starts over, and its tick has been counted.
	return in.index, nil
}

func (c *code) execute(in *ir.Instr) error {
	if in.Op == ir.Seek || in.Op == ir.Reach && !c.mustGrow(in) {
		return nil // runFast checks both ends of the tape, but only a Reach toward that end may grow it.
	}
	return c.machine.Execute(in)
}

func (c *code) mustGrow(reach *ir.Instr) bool {
	return (*c.machine.Place(reach.A) < c.safe.Start) == (reach.Cond == ir.Less)
}

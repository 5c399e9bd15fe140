// Package vm is the portable back end: a loop in Go that runs a program on every platform.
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
	switch tape := m.Tape.(type) {
	case *machine.TapeOf[uint8]:
		return run(e.code, tape)
	case *machine.TapeOf[uint16]:
		return run(e.code, tape)
	case *machine.TapeOf[uint32]:
		return run(e.code, tape)
	case *machine.TapeOf[int32]:
		return run(e.code, tape)
	case *machine.TapeOf[int64]:
		return run(e.code, tape)
	}
	return run(e.code, &machine.TapeOf[int64]{})
}

// CallSite returns the position of the call that left a return address on the stack.
func (e *Executable) CallSite(returnAddress int64) ir.Pos {
	return e.code.origins[returnAddress-1].pos
}

func run[E machine.Element](c *code, tape *machine.TapeOf[E]) error {
	for index := int32(0); ; {
		var in *instr
		c.window, c.read, c.written = c.machine.Console().Lend(), 0, 0
		in, c.machine.Fuel = runFast(c, tape.Elements, &c.instrs[index], c.machine.Fuel)
		c.machine.Console().Reclaim(len(c.window.In)-c.read, len(c.window.Out)-c.written)
		var err error
		if index, err = c.help(in); index == ended || err != nil {
			return err
		}
	}
}

const ended = -1

// help does for an instruction what runFast would have had to call a function for, and returns the
// index to go on at.
func (c *code) help(in *instr) (next int32, err error) {
	m, from := c.machine, &c.origins[in.index]
	isEmpty := false
	switch {
	case m.Fuel < 0:
		err = m.Execute(from.tick)
	case in.op == opPush, in.op == opCall:
		err = m.Descend(from.pos)
	case in.op == opPop, in.op == opReturn:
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
	m := c.machine
	if in.Op == ir.Seek || in.Op == ir.Reach && !c.mustGrow(in) {
		return nil // runFast checks both ends of the tape, but only a Reach toward that end may grow it.
	}
	layout := m.LayoutVersion()
	err := m.Execute(in)
	if layout != m.LayoutVersion() {
		c.relinkIfMoved()
	}
	return err
}

func (c *code) mustGrow(reach *ir.Instr) bool {
	return (*c.machine.Place(reach.A) < c.safe.Start) == (reach.Cond == ir.Less)
}

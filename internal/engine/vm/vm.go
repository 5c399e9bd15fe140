// Package vm is the portable back end: a loop in Go that runs a program on every platform, and the
// reference for native code.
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
func (e *Executable) CallSite(returnAddress int64) ir.Pos { return e.code.pos(int(returnAddress) - 1) }

// Close has nothing to free.
func (e *Executable) Close() {}

func run[E machine.Element](c *code, tape *machine.TapeOf[E]) error {
	m := c.machine
	for pc := 0; ; {
		pc = runFast(c, tape.Elements, pc)
		switch in := &c.instrs[pc]; in.op {
		case opHalt:
			return nil
		case opPush, opCall:
			if err := m.Descend(c.pos(pc)); err != nil {
				return err
			}
		case opPop, opReturn:
			if empty, err := m.Ascend(c.pos(pc)); empty || err != nil {
				return err
			}
		default:
			var err error
			if pc, err = c.runSlow(pc); err != nil {
				return err
			}
		}
	}
}

// runSlow runs the instruction at pc, for which runFast would have had to call a function.
func (c *code) runSlow(pc int) (next int, err error) {
	m, in := c.machine, &c.instrs[pc]
	if in.op == opSwitch {
		return int(c.starts[m.Program.Blocks[in.n].Exit.Choose(*in.a, 0).ID]), nil
	}
	layout := m.LayoutVersion()
	if err = m.Execute(in.origin); layout != m.LayoutVersion() {
		c.relinkIfMoved()
	}
	return pc + 1, err
}

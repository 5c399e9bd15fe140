package compile

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/just/internal/syntax"
)

// Stepped compiles a program for the debugger.
func Stepped(source *syntax.Program, options Options) (*ir.Program, Inspector) {
	c := newCompiler(source, options, true)
	c.hasSteps = true
	c.takeArguments()
	return c.program(), c.inspector()
}

// Entry compiles an entry of a REPL. It goes on with the stack that the last one has left, and with
// these variables, which are the first of its own.
func Entry(source *syntax.Program, options Options, existing []Variable) (*ir.Program, Inspector) {
	c := newCompiler(source, options, true)
	// At the memory limit, the last entry may have left the top off the tape.
	c.Emit(ir.Instr{Op: ir.Reach, Cond: ir.Greater, A: c.stack.depth})

	values, positions, owners := make([]int64, c.Cells), make([]int64, c.Cells+1), make([]int64, c.Cells)
	for position, variable := range existing {
		cell := c.variables.cellOf[position]
		values[cell], positions[cell], owners[position] = variable.Value, int64(position), int64(cell)+1
		c.Memories[unsetMemory].Initial[cell] = 0
	}
	positions[c.Cells] = int64(len(existing))
	c.Memories[cellMemory].Initial, c.Memories[positionMemory].Initial, c.Memories[ownerMemory].Initial = values, positions, owners
	return c.program(), c.inspector()
}

// FirstEntry compiles what a REPL runs at its start, which only puts the arguments on the stack.
func FirstEntry() (*ir.Program, Inspector) {
	c := newCompiler(&syntax.Program{}, Options{}, true)
	c.takeArguments()
	return c.program(), c.inspector()
}

// exactly compiles an instruction after which the machine holds the whole state. A line that only marks
// a place is no step.
func (c *compiler) exactly(in *syntax.Instr) {
	if c.hasSteps && in.Op != syntax.Label && in.Op != syntax.Macro && in.Op != syntax.Main && in.Op != syntax.Prestack {
		c.Step(0)
	}
	c.instr(in)
	c.stack.flush()
}

func (c *compiler) inspector() Inspector {
	return Inspector{depth: c.stack.depth, top: c.stack.cached, names: c.variables.names}
}

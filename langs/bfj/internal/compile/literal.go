package compile

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
)

// literal compiles command by command, without simplifying. The variable "pointer" never trails, and
// nothing is assumed of the cells.
type literal struct {
	*compiler
	hasSteps bool
}

// Stepped compiles a checked text for the debugger.
func Stepped(text syntax.Scanner, options Options) (*ir.Program, Inspector) {
	c := literal{compiler: newCompiler(text, options), hasSteps: true}
	return c.program(text)
}

// Entry compiles a checked text as an entry of a REPL.
func Entry(text syntax.Scanner, options Options) (*ir.Program, Inspector) {
	c := literal{compiler: newCompiler(text, options)}
	if c.Ring == 0 {
		// At the memory limit, the last entry may have left the pointer off the tape.
		c.reach(c.pointer, -1)
		c.reach(c.pointer, +1)
	}
	if c.IsExtended {
		c.Move(c.calls, c.Const(0))
		if !c.KeepsCells {
			c.extension('!', 0)
		}
	}
	return c.program(text)
}

func (c *literal) program(text syntax.Scanner) (*ir.Program, Inspector) {
	for symbol, at := text.Next(); symbol != 0; symbol, at = text.Next() {
		c.Pos = ir.Pos(at)
		if symbol == '$' {
			c.extension(symbol, 0) // A jump lands before the step.
		}
		if c.hasSteps {
			c.Step(len(c.open))
		}
		c.symbol(symbol, &text)
		c.release()
	}
	return c.Program, Inspector{pointer: c.pointer, cells: int64(max(c.Ring, c.Edge))}
}

func (c *literal) symbol(symbol byte, text *syntax.Scanner) {
	switch symbol {
	case '+', '-':
		amount := c.amount(symbol, text)
		if c.ChecksOverflow {
			c.checkAddition(c.peek(0), amount)
		}
		base, offset := c.address(0)
		c.Emit(ir.Instr{Op: ir.Bump, A: base, Offset: offset, B: c.addend(amount)})
	case '>', '<':
		distance := c.amount(symbol, text)
		if c.Edge > 0 {
			c.checkMove(distance, distance)
		}
		c.advance(distance)
	case '(':
		c.poke(0, c.Binary(ir.Mul, c.peek(0), c.Const(2)))
	case '@':
		c.poke(0, c.Const(0))
	case '[':
		loop := openLoop{body: c.NewBlock(), after: c.NewBlock()}
		c.open = append(c.open, loop)
		c.Branch(c.peek(0), ir.NotEqual, c.Const(0), loop.body, loop.after)
		c.enter(loop.body)
		c.Tick()
	case ']':
		loop := c.open[len(c.open)-1]
		c.open = c.open[:len(c.open)-1]
		c.Branch(c.peek(0), ir.NotEqual, c.Const(0), loop.body, loop.after)
		c.enter(loop.after)
	case '$':
	default:
		c.command(symbol, 0)
	}
}

// amount takes the copies of a command together with it, unless each has to be a step, or may fail and leave
// what the earlier ones have done.
func (c *literal) amount(symbol byte, text *syntax.Scanner) int32 {
	amount := int32(1)
	if !c.hasSteps && !c.hasChecks() {
		amount += text.Repeats()
	}
	if symbol == '-' || symbol == '<' {
		return -amount
	}
	return amount
}

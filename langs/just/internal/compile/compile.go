// Package compile describes a JUST program to the builder.
//
// The stack is the builder's, and variables are the cells of a memory. Three more memories tell which of them
// exist and, where the compiler cannot, translate between cells and positions.
package compile

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/just/internal/syntax"
)

// Options are what decides a program's meaning beside its text.
type Options struct {
	Original bool // the dialect of the language's first interpreter
}

// Unit is a parsed program, or an entry of a REPL with all that it needs of earlier ones.
type Unit struct {
	*syntax.Program
	Options
	Text      string            // in which its offsets lie
	Arguments builder.Arguments // less the stack

	// Existing is the variables that earlier entries have made. They are the first of the program's.
	Existing []Variable
}

type compiler struct {
	*builder.Builder
	source  *syntax.Program
	options Options
	text    string

	isExact bool   // the machine holds the whole state after each instruction
	routine string // the macro that is being compiled

	stack     *builder.Stack
	variables variables
	runtime

	labels, macros []builder.Label
	headsLoop      []bool        // by label: a jump leads back to it
	dispatcher     builder.Label // jumps to the label whose index is in target
	target         builder.Value
}

// Build describes a unit, and returns what reads its variables from a machine.
func Build(b *builder.Builder, unit Unit) Inspector {
	c := &compiler{Builder: b, source: unit.Program, options: unit.Options, text: unit.Text, isExact: b.Purpose() != builder.ForRun}
	c.declareVariables()
	c.restoreVariables(unit.Existing)
	c.declareRuntime()
	c.labels, c.macros, c.headsLoop = c.newLabels(len(unit.Labels.List)), c.newLabels(len(unit.Macros.List)), findLoops(unit.Program)
	unit.Arguments.Stack = c.stack
	c.TakeArguments(unit.Arguments)
	c.program()

	inspector := Inspector{memories: c.variables.memories, names: c.variables.names}
	c.Show(c.stack.Display(), inspector.display())
	return inspector
}

func (c *compiler) program() {
	// MAIN goes first, so that the variables which it defines at once need no check anywhere else.
	main := c.NewLabel()
	c.Place(main)
	c.instrs(c.source.Instrs[c.source.Start:])
	c.Halt()

	c.routine = ""
	c.instrs(c.source.Instrs[:c.source.Start])
	c.Jump(main)
	c.placeDispatcher()
}

func (c *compiler) newLabels(count int) []builder.Label {
	labels := make([]builder.Label, count)
	for i := range labels {
		labels[i] = c.NewLabel()
	}
	return labels
}

func (c *compiler) instrs(instrs []syntax.Instr) {
	for i := range instrs {
		c.start(&instrs[i])
		c.instr(&instrs[i])
	}
}

// start marks where an instruction begins. A line that only marks a place is no step.
func (c *compiler) start(in *syntax.Instr) {
	switch {
	case in.Op == syntax.Label, in.Op == syntax.Macro, in.Op == syntax.Main, in.Op == syntax.Prestack:
		c.At(int(in.At))
		c.name(in)
	case c.Purpose() == builder.ForDebugger:
		c.Instruction(builder.Instruction{At: int(in.At), Text: syntax.Spelling(c.text[in.At:]), Routine: c.routine})
	default:
		c.Instruction(builder.Instruction{At: int(in.At)})
	}
}

// name tells the debugger of a line that marks a place. A macro lasts up to the next, or up to MAIN.
func (c *compiler) name(in *syntax.Instr) {
	switch number := in.Operands[0].Number; in.Op {
	case syntax.Label:
		c.Name(c.source.Labels.List[number], int(in.At))
	case syntax.Macro:
		c.routine = c.source.Macros.List[number]
		c.Name(c.routine, int(in.At))
	case syntax.Main:
		c.routine = ""
		c.Name(in.Op.String(), int(in.At))
	}
}

var (
	arithmetic = [...]builder.Op{syntax.Add: builder.Add, syntax.Sub: builder.Sub, syntax.Mul: builder.Mul, syntax.Div: builder.Div, syntax.Mod: builder.Rem}
	relations  = [...]builder.Cond{syntax.IsEqual: builder.Equal, syntax.IsNotEqual: builder.NotEqual, syntax.IsGreater: builder.Greater, syntax.IsLesser: builder.Less}
)

func (c *compiler) instr(in *syntax.Instr) {
	s, first := c.stack, in.Operands[0]
	switch in.Op {
	case syntax.Push:
		s.Push(c.value(first))
	case syntax.Pop:
		s.Pop()
	case syntax.Dup:
		s.Push(s.Peek(c.Const(0)))
	case syntax.Swap:
		top, under := c.popTwo()
		s.Push(top)
		s.Push(under)

	case syntax.Add, syntax.Sub, syntax.Mul, syntax.Div, syntax.Mod:
		top, under := c.popTwo()
		s.Push(c.calculate(arithmetic[in.Op], top, under))
	case syntax.Inc, syntax.Dec:
		s.Push(c.stepped(in.Op, s.Pop()))
	case syntax.IsEqual, syntax.IsNotEqual, syntax.IsGreater, syntax.IsLesser:
		top, under := c.popTwo()
		s.Push(c.Compare(top, relations[in.Op], under))

	case syntax.Out, syntax.OutC:
		c.print(in.Op, c.inspectTop())
	case syntax.Print, syntax.PrintC:
		c.print(in.Op, c.read(c.locate(first)))

	case syntax.Def, syntax.Set:
		c.assign(in)
	case syntax.Get:
		s.Push(c.read(c.locate(first)))
	case syntax.IncV, syntax.DecV:
		variable := c.locate(first)
		c.write(variable, c.stepped(in.Op, c.read(variable)))
	case syntax.VarIndex:
		s.Push(c.position(c.locate(first)))

	default:
		c.control(in)
	}
}

func (c *compiler) popTwo() (top, under builder.Value) {
	c.stack.Require(2)
	return c.stack.Pop(), c.stack.Pop()
}

// value returns a number, which is 0 for an operand that is left out.
func (c *compiler) value(operand syntax.Operand) builder.Value {
	if operand.IsPopped {
		return c.stack.Pop()
	}
	return c.Const(int64(operand.Number))
}

// inspectTop pops a value that the original dialect only looks at.
func (c *compiler) inspectTop() builder.Value {
	if c.options.Original {
		return c.stack.Peek(c.Const(0))
	}
	return c.stack.Pop()
}

func (c *compiler) calculate(op builder.Op, x, y builder.Value) builder.Value {
	if op == builder.Div || op == builder.Rem {
		c.FailIf(y, builder.Equal, c.Const(0), c.divisionByZero)
	}
	return c.Wrapped(builder.Int32, op, x, y)
}

func (c *compiler) stepped(op syntax.Op, value builder.Value) builder.Value {
	if op == syntax.Inc || op == syntax.IncV {
		return c.calculate(builder.Add, value, c.Const(1))
	}
	return c.calculate(builder.Add, value, c.Const(-1))
}

func (c *compiler) print(op syntax.Op, value builder.Value) {
	if op == syntax.OutC || op == syntax.PrintC {
		c.PrintByte(value)
	} else {
		c.PrintNumberLine(value)
	}
}

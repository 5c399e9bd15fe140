// Package compile lowers JUST to the engine's IR.
//
// The stack is the tape, and the variable "depth" points above its top. Within a block the top of the
// stack exists only in the compiler, so most values never reach the tape. Variables are cells; three
// more memories tell which of them exist and, where the compiler cannot, translate between cells and positions.
package compile

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/just/internal/syntax"
)

// Options are what decides a program's meaning beside its text.
type Options struct {
	Original bool // the dialect of the language's first interpreter
}

type compiler struct {
	*ir.Builder
	source  *syntax.Program
	options Options

	isExact  bool // the machine holds the whole state after each instruction
	hasSteps bool

	stack     stack
	variables variables

	labels, macros []*ir.Block
	headsLoop      []bool    // by label: a jump leads back to it
	dispatcher     *ir.Block // jumps to the label whose index is in target
	target         ir.Operand
}

// Program compiles a parsed program. The positions in it are offsets in the parsed text.
func Program(source *syntax.Program, options Options) *ir.Program {
	c := newCompiler(source, options, false)
	c.takeArguments()
	return c.program()
}

func newCompiler(source *syntax.Program, options Options, isExact bool) *compiler {
	c := &compiler{Builder: ir.NewBuilder(), source: source, options: options, isExact: isExact, headsLoop: findLoops(source)}
	c.stack = newStack(c.Builder)
	c.declareVariables()
	c.labels, c.macros = c.newBlocks(len(source.Labels.List)), c.newBlocks(len(source.Macros.List))
	c.declareRuntime()
	return c
}

// takeArguments starts the stack with what the run has put on the tape. A run with another number of
// arguments than @PRESTACK asks for is refused before it starts.
func (c *compiler) takeArguments() {
	if c.source.Prestack != nil && !c.options.Original {
		c.Move(c.stack.depth, c.Const(int64(c.source.Prestack.Operands[0].Number)))
	} else {
		c.Emit(ir.Instr{Op: ir.Wrap, Type: ir.U32, Dst: c.stack.depth, A: c.Value(ir.Instr{Op: ir.Invoke, Ref: countArguments})})
	}
	c.Move(c.stack.cached, c.Peek(c.stack.depth, -1))
}

func (c *compiler) program() *ir.Program {
	// MAIN goes first, so that the variables which it defines at once need no check anywhere else.
	main := c.NewBlock()
	c.goOnIn(main)
	c.instrs(c.source.Instrs[c.source.Start:])
	c.leave(ir.Exit{Kind: ir.Halt})

	c.instrs(c.source.Instrs[:c.source.Start])
	c.leave(ir.Exit{Kind: ir.Jump, To: main})
	return c.Program
}

func (c *compiler) newBlocks(count int) []*ir.Block {
	blocks := make([]*ir.Block, count)
	for i := range blocks {
		blocks[i] = c.NewBlock()
	}
	return blocks
}

func (c *compiler) instrs(instrs []syntax.Instr) {
	for i := range instrs {
		if len(c.stack.slots) == 0 {
			c.EndLongBlock()
		}
		if c.Pos = ir.Pos(instrs[i].At); c.isExact {
			c.exactly(&instrs[i])
		} else {
			c.instr(&instrs[i])
		}
	}
}

var (
	arithmetic = map[syntax.Op]ir.Op{syntax.Add: ir.Add, syntax.Sub: ir.Sub, syntax.Mul: ir.Mul, syntax.Div: ir.Div, syntax.Mod: ir.Rem}
	relations  = map[syntax.Op]ir.Cond{syntax.IsEqual: ir.Equal, syntax.IsNotEqual: ir.NotEqual, syntax.IsGreater: ir.Greater, syntax.IsLesser: ir.Less}
)

func (c *compiler) instr(in *syntax.Instr) {
	s, first := &c.stack, in.Operands[0]
	switch in.Op {
	case syntax.Push:
		s.push(exactly(c.value(first)))
	case syntax.Pop:
		s.pop()
	case syntax.Dup:
		s.push(s.top())
	case syntax.Swap:
		top, under := s.popTwo()
		s.push(top)
		s.push(under)

	case syntax.Add, syntax.Sub, syntax.Mul, syntax.Div, syntax.Mod:
		top, under := s.popTwo()
		s.push(c.calculate(arithmetic[in.Op], top, under))
	case syntax.Inc, syntax.Dec:
		s.push(c.stepped(in.Op, s.pop()))
	case syntax.IsEqual, syntax.IsNotEqual, syntax.IsGreater, syntax.IsLesser:
		top, under := s.popTwo()
		s.push(exactly(c.Compare(top.exact, relations[in.Op], under.exact)))

	case syntax.Out, syntax.OutC:
		c.print(in.Op, c.inspectTop())
	case syntax.Print, syntax.PrintC:
		c.print(in.Op, c.read(c.locate(first)))

	case syntax.Def, syntax.Set:
		c.assign(in)
	case syntax.Get:
		s.push(exactly(c.read(c.locate(first))))
	case syntax.IncV, syntax.DecV:
		variable := c.locate(first)
		c.write(variable, c.stepped(in.Op, exactly(c.read(variable))).exact)
	case syntax.VarIndex:
		s.push(exactly(c.position(c.locate(first))))

	default:
		c.control(in)
	}
}

// value returns a number, which is 0 for an operand that is left out.
func (c *compiler) value(operand syntax.Operand) ir.Operand {
	if operand.IsPopped {
		return c.stack.pop().exact
	}
	return c.Const(int64(operand.Number))
}

// inspectTop pops a value that the original dialect only looks at.
func (c *compiler) inspectTop() ir.Operand {
	if c.options.Original {
		return c.stack.top().exact
	}
	return c.stack.pop().exact
}

func (c *compiler) calculate(op ir.Op, a, b number) number {
	if op != ir.Div && op != ir.Rem {
		result := c.Binary(op, a.loose, b.loose)
		return number{exact: c.Wrap(ir.I32, result), loose: result}
	}
	c.TrapIf(b.exact, ir.Equal, c.Const(0), divisionByZero, ir.None)
	result := c.Binary(op, a.exact, b.exact)
	if divisor, _ := c.ConstValue(b.exact); op == ir.Div && divisor <= 0 {
		result = c.Wrap(ir.I32, result) // The lowest number divided by -1 does not fit.
	}
	return exactly(result)
}

func (c *compiler) stepped(op syntax.Op, value number) number {
	if op == syntax.Inc || op == syntax.IncV {
		return c.calculate(ir.Add, value, exactly(c.Const(1)))
	}
	return c.calculate(ir.Add, value, exactly(c.Const(-1)))
}

func (c *compiler) print(op syntax.Op, value ir.Operand) {
	service := printNumber
	if op == syntax.OutC || op == syntax.PrintC {
		service = printByte
	}
	c.Emit(ir.Instr{Op: ir.Invoke, Ref: service, A: value})
}

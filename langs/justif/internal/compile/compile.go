// Package compile lowers JUSTIF to the engine's IR.
//
// The program is one routine that reads the variable "index" and leaves its result in "value". A call
// in tail position is a jump. The optimiser later splits the routine by index.
//
// Three memories hold the state. "cells" has the numbers. "tags" has, at the same address, zero for a
// number or else the place of the cell's string in "heap". Tags are checked only for the cells that a
// string can reach, so a program pays nothing for them where it has none.
package compile

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
)

const (
	cellMemory = ir.CellMemory + iota
	tagMemory
	heapMemory
	lengthView // of the heap, so that storing a character changes no length
	sharedView
)

// namedCells bounds the literal addresses that become cell operands, all of which exist from the start.
const namedCells = 1 << 16

type compiler struct {
	*ir.Builder
	strings  stringReach
	literals literalPool
	hasSteps bool // each instruction starts with a step, and the index is always up to date

	index, value ir.Operand
	cursor       ir.Operand // an address in the heap, if one has been needed
	body         *ir.Block
	entries      map[int64]*ir.Block // each sets the index and goes on to body
}

// scope is what is known within one list.
type scope struct {
	*syntax.List
	index ir.Operand // a constant in the branch of an index test, else the variable
}

// Program compiles a parsed program. The positions in it are offsets in the parsed text.
func Program(parsed *syntax.Program) *ir.Program {
	c := &compiler{strings: traceStrings(parsed.Body), literals: newLiteralPool()}
	return c.program(parsed)
}

func (c *compiler) program(parsed *syntax.Program) *ir.Program {
	c.Builder, c.entries = ir.NewBuilder(), map[int64]*ir.Block{}
	c.Cells, c.Arrays = countNamedCells(parsed.Body), guessArrays(parsed.Body)
	c.index, c.value = c.NewVariable("index"), c.NewVariable("value")
	c.body = c.NewBlock()
	c.Move(c.index, c.Const(1))
	c.Jump(c.body)
	c.list(c.body, scope{List: parsed.Body, index: c.index})

	c.Faults, c.Services = faults, services
	c.Memories = []ir.Memory{
		cellMemory: {Name: "cells", Reserved: int64(c.Cells)},
		tagMemory:  {Name: "tags", Reserved: int64(c.Cells), Sparse: c.strings.guessTags(c.Arrays)},
		heapMemory: c.literals.heap(),
		lengthView: {Name: "lengths", ViewOf: heapMemory, Type: ir.U32, IsTrusted: true},
		sharedView: {Name: "shared", ViewOf: heapMemory, Type: ir.U8, IsTrusted: true, Discards: headerWords},
	}
	return c.Program
}

func countNamedCells(body *syntax.List) int {
	count := 0
	body.Walk(func(node syntax.Node) {
		if cell, isCell := node.(*syntax.Cell); isCell {
			if address, isLiteral := syntax.Literal(cell.Address); isLiteral && address < namedCells {
				count = max(count, int(address)+1)
			}
		}
	})
	return count
}

func (c *compiler) at(node syntax.Node) { c.Pos = ir.Pos(node.Pos()) }

// list compiles a list into a block, and into further ones, up to its returns and tail calls.
func (c *compiler) list(start *ir.Block, s scope) {
	c.Block = start
	result := c.Const(0)
	for i, instr := range s.Instrs {
		if c.hasSteps {
			c.Pos = ir.Pos(syntax.Start(instr))
			c.Step(0)
		}
		switch n := instr.(type) {
		case *syntax.If:
			c.choice(n, s)
			return
		case *syntax.Call:
			if i == len(s.Instrs)-1 {
				c.tailCall(n, s)
				return
			}
		}
		c.EndLongBlock()
		result = c.evaluate(instr, s)
	}
	c.Move(c.value, result)
	c.End(ir.Exit{Kind: ir.Return})
}

func (c *compiler) choice(n *syntax.If, s scope) {
	if arms, otherwise := n.Chain(); len(arms) > 0 && !c.hasSteps {
		c.at(n.Condition)
		c.dispatch(arms, scope{List: otherwise, index: s.index})
		return
	}
	then, otherwise := c.NewBlock(), c.NewBlock()
	if cell, isCell := n.Condition.(*syntax.Cell); isCell && cell.Character != nil {
		c.branchOnCharacter(c.locate(cell, s), then, otherwise)
	} else {
		a, cond, b := c.condition(n.Condition, s)
		c.Branch(a, cond, b, then, otherwise)
	}
	c.list(then, scope{List: n.Then, index: s.index})
	c.list(otherwise, scope{List: n.Else, index: s.index})
}

// dispatch compiles a chain of index tests as one switch, so that the last arm costs no more than the first.
func (c *compiler) dispatch(arms []syntax.Arm, otherwise scope) {
	chooser, pos := c.Block, c.Pos
	exit := ir.Exit{Kind: ir.Switch, A: otherwise.index}
	seen := make(map[int64]bool, len(arms))
	for _, arm := range arms {
		if !seen[arm.Index] {
			seen[arm.Index] = true
			start := c.NewBlock()
			exit.Cases = append(exit.Cases, ir.Case{Value: arm.Index, To: start})
			c.list(start, scope{List: arm.Then, index: c.Const(arm.Index)})
		}
	}
	exit.Next = c.NewBlock()
	c.list(exit.Next, otherwise)
	c.Block, c.Pos = chooser, pos
	c.End(exit)
}

func (c *compiler) tailCall(n *syntax.Call, s scope) {
	index := c.evaluate(n.Index, s)
	c.at(n)
	c.Tick()
	c.Move(c.index, index)
	c.Jump(c.body)
}

// call compiles a call that returns here.
func (c *compiler) call(n *syntax.Call, s scope) ir.Operand {
	index := c.evaluate(n.Index, s)
	c.at(n)
	c.Tick()
	keepsIndex := c.hasSteps || s.index == c.index && s.LastIndexTest > n.Offset
	if keepsIndex {
		c.Emit(ir.Instr{Op: ir.Push, A: c.index})
	}
	if literal, isLiteral := c.ConstValue(index); isLiteral {
		c.Call(c.entry(literal))
	} else {
		c.Move(c.index, index)
		c.Call(c.body)
	}
	if keepsIndex {
		c.Emit(ir.Instr{Op: ir.Pop, Dst: c.index})
	}
	return c.value
}

// entry returns the block that runs the program with a literal index.
func (c *compiler) entry(index int64) *ir.Block {
	if c.entries[index] == nil {
		caller := c.Block
		c.Block = c.NewBlock()
		c.Move(c.index, c.Const(index))
		c.Jump(c.body)
		c.entries[index], c.Block = c.Block, caller
	}
	return c.entries[index]
}

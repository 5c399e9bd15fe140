// Package compile describes a JUSTIF program to the builder.
//
// The program is one routine that reads the variable "index" and leaves its result in "value". A call
// in tail position is a jump. The optimiser later splits the routine by index.
//
// Three memories hold the state. "cells" has the numbers. "tags" has, at the same address, zero for a
// number or else the place of the cell's string in "heap". Tags are checked only for the cells that a
// string can reach, so a program pays nothing for them where it has none. Fast strings rest on promises that
// the builder cannot check (memories.go), and that are the one thing here which an outside language could not do.
package compile

import (
	"slices"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
)

// namedCells bounds the literal addresses that become cells of the builder, all of which exist from the start.
const namedCells = 1 << 16

type compiler struct {
	*builder.Builder
	text     string
	strings  stringReach
	literals literalPool
	hasSteps bool // each instruction is a step, and the index is always up to date
	named    int  // how many cells

	memories
	runtime

	index, value builder.Value
	cursor       builder.Value // an address in the heap, if one has been needed
	body         builder.Label
	entries      []entry
	entryOf      map[int64]builder.Label
}

// entry is code that sets the index, and goes on to the body.
type entry struct {
	label builder.Label
	index int64
	at    syntax.Offset // of its first call
}

// scope is what is known within one list.
type scope struct {
	*syntax.List
	index   builder.Value // a constant in the branch of an index test, else the variable
	routine string        // for the debugger: the innermost index test around it
}

// Build describes a program, which was parsed from a text. An entry of a REPL goes on with the strings that the last
// has left. The result is for the entry after it.
func Build(b *builder.Builder, parsed *syntax.Program, text string, left Leftovers) Strings {
	c := &compiler{Builder: b, text: text, literals: newLiteralPool(left), hasSteps: b.Purpose() == builder.ForDebugger, entryOf: map[int64]builder.Label{}}
	if b.Purpose() == builder.ForREPL {
		// Earlier entries may have put a string anywhere, and later ones may change it.
		c.strings = stringReach{cells: map[cellKey]bool{computedAddress: true}, areChanged: true}
	} else {
		c.strings = traceStrings(parsed.Body)
	}
	c.HidesCalls = true // A call in tail position would be missing from them.
	c.declareMemories(parsed.Body)
	c.declareRuntime()
	c.index, c.value = c.NewVariable(indexName, builder.Int64), c.NewVariable("value", builder.Int64)
	if c.hasSteps {
		c.Show(c.Variables("call", c.index))
	}
	c.Show(c.display())

	c.body = c.NewLabel()
	c.Set(c.index, c.Const(1))
	c.list(c.body, scope{List: parsed.Body, index: c.index})
	for _, entry := range c.entries {
		c.Place(entry.label)
		c.At(int(entry.at))
		c.Set(c.index, c.Const(entry.index))
		c.Jump(c.body)
	}
	c.heap.SetInitial(c.literals.finish())
	return c.Strings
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

func (c *compiler) at(node syntax.Node) { c.At(int(node.Pos())) }

// list compiles a list at a label, up to its returns and tail calls.
func (c *compiler) list(start builder.Label, s scope) {
	c.Place(start)
	result := c.Const(0)
	for i, instr := range s.Instrs {
		step := builder.Instruction{At: int(syntax.Start(instr)), Routine: s.routine}
		if c.hasSteps {
			step.Text = syntax.Spelling(c.text[step.At:])
		}
		c.Instruction(step)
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
		result = c.evaluate(instr, s)
	}
	c.Set(c.value, result)
	c.Return()
}

func (c *compiler) choice(n *syntax.If, s scope) {
	if arms, otherwise := n.Chain(); len(arms) > 0 && !c.hasSteps {
		c.at(n.Condition)
		c.dispatch(arms, scope{List: otherwise, index: s.index})
		return
	}
	then, otherwise := c.NewLabel(), c.NewLabel()
	if cell, isCell := n.Condition.(*syntax.Cell); isCell && cell.Character != nil {
		c.branchOnCharacter(c.locate(cell, s), then, otherwise)
	} else {
		a, cond, b := c.condition(n.Condition, s)
		c.Branch(a, cond, b, then, otherwise)
	}
	c.list(then, scope{List: n.Then, index: s.index, routine: c.nameBranch(n, s.routine)})
	c.list(otherwise, scope{List: n.Else, index: s.index, routine: s.routine})
}

// dispatch compiles a chain of index tests as one switch, so that the last arm costs no more than the first.
func (c *compiler) dispatch(arms []syntax.Arm, otherwise scope) {
	cases := make(map[int64]builder.Label, len(arms))
	arms = slices.DeleteFunc(slices.Clone(arms), func(arm syntax.Arm) bool {
		_, isRepeated := cases[arm.Index]
		if !isRepeated {
			cases[arm.Index] = c.NewLabel()
		}
		return isRepeated
	})
	rest := c.NewLabel()
	c.Switch(otherwise.index, cases, rest)
	for _, arm := range arms {
		c.list(cases[arm.Index], scope{List: arm.Then, index: c.Const(arm.Index)})
	}
	c.list(rest, otherwise)
}

func (c *compiler) tailCall(n *syntax.Call, s scope) {
	index := c.evaluate(n.Index, s)
	c.at(n)
	c.Tick()
	c.Set(c.index, index)
	c.Jump(c.body)
}

// call compiles a call that returns here.
func (c *compiler) call(n *syntax.Call, s scope) builder.Value {
	index := c.evaluate(n.Index, s)
	c.at(n)
	c.Tick()
	call := func() {
		if literal, isLiteral := index.Const(); isLiteral {
			c.Call(c.entry(literal, n))
		} else {
			c.Set(c.index, index)
			c.Call(c.body)
		}
	}
	if c.hasSteps || s.index == c.index && s.LastIndexTest > n.Offset {
		kept := c.index
		c.Keep(call, &kept)
		c.Set(c.index, kept)
	} else {
		call()
	}
	return c.value
}

// entry returns the label that runs the program with a literal index.
func (c *compiler) entry(index int64, by *syntax.Call) builder.Label {
	label, exists := c.entryOf[index]
	if !exists {
		label = c.NewLabel()
		c.entryOf[index], c.entries = label, append(c.entries, entry{label: label, index: index, at: by.Pos()})
	}
	return label
}

package compile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/just/internal/syntax"
)

const (
	divisionByZero ir.Ref = iota
	emptyStack            // (depth, depth needed, operands needed)
	unsetVariable         // (_, _, cell)
	noSuchPosition        // (_, _, position)
	noSuchLabel           // (index, count)
)

const (
	printNumber    ir.Ref = iota // (number)
	printByte                    // (number)
	createVariable               // (cell, where the count of variables is kept)
	countArguments               // () how many
)

func (c *compiler) declareRuntime() {
	c.Services = []ir.Service{
		printNumber:    ir.PrintNumber,
		printByte:      ir.PrintByte,
		createVariable: {Name: "create_variable", Run: runCreateVariable, WritesMemory: true},
		countArguments: {Name: "count_arguments", Run: func(rt ir.Runtime, _, _ int64) (int64, error) { return rt.ArgumentCount(), nil }},
	}
	c.Faults = []ir.Fault{
		divisionByZero: ir.PlainFault("division_by_zero", "division by zero", "the divisor is the value under the top of the stack"),
		emptyStack:     {Name: "empty_stack", Explain: c.explainEmptyStack},
		unsetVariable:  {Name: "unset_variable", Explain: c.explainUnset},
		noSuchPosition: {Name: "no_such_position", BoundsCells: true, Explain: func(_, _, position int64) (string, string) {
			return fmt.Sprintf("no variable has position %d", position), "positions count from 0, in the order in which the DEFs first ran"
		}},
		noSuchLabel: {Name: "no_such_label", Explain: func(index, count, _ int64) (string, string) {
			return fmt.Sprintf("no label has index %d", index), fmt.Sprintf("indexes count from 0, and the program has %d", count)
		}},
	}
	strayEnd := ir.PlainFault("stray_end", "END with no call in progress", "DONE ends the program")
	c.StrayReturn, c.TracesCalls = &strayEnd, true
}

func (c *compiler) explainEmptyStack(depth, neededDepth, operands int64) (message, hint string) {
	if present := operands - (neededDepth - depth); present > 0 {
		return "the stack holds only one value, but two are needed", c.dialectHint()
	}
	return "the stack is empty", c.dialectHint()
}

func (c *compiler) explainUnset(_, _, cell int64) (message, hint string) {
	name := c.variables.names[cell]
	defined, _ := c.source.Defined(c.options.Original)
	if slices.Contains(defined, name) {
		return "variable " + syntax.Quote(name) + " is used before its DEF", c.dialectHint()
	}
	return "variable " + syntax.Quote(name) + " has no DEF", strings.TrimSpace(syntax.Suggestion(name, defined) + "\n" + c.dialectHint())
}

func (c *compiler) dialectHint() string {
	differs := func(in syntax.Instr) bool {
		isJump := in.Op == syntax.Jmp || in.Op == syntax.JmpZ
		return in.Op == syntax.Out || in.Op == syntax.OutC || in.Op == syntax.Set || isJump && in.Operands[0].IsPopped
	}
	if c.options.Original || !slices.ContainsFunc(c.source.Instrs, differs) {
		return ""
	}
	return "a program written for JUST's first interpreter needs -o dialect=original"
}

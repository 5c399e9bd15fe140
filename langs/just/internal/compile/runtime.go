package compile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/just/internal/syntax"
)

// runtime is the errors and the Go code that a program can reach.
type runtime struct {
	divisionByZero builder.Fault
	unsetVariable  builder.Fault    // (_, _, cell)
	noSuchPosition builder.Fault    // (_, _, position)
	noSuchLabel    builder.Fault    // (index, count)
	createVariable builder.Function // (cell)
}

func (c *compiler) declareRuntime() {
	c.stack = c.NewStack(builder.StackSpec{Type: builder.Int32, Underflow: c.explainEmptyStack})
	c.divisionByZero = c.NewFault(builder.FaultSpec{Name: "division_by_zero", Message: "division by zero", Hint: "the divisor is the value under the top of the stack"})
	c.unsetVariable = c.NewFault(builder.FaultSpec{Name: "unset_variable", Explain: c.explainUnset})
	c.noSuchPosition = c.NewFault(builder.FaultSpec{Name: "no_such_position", Explain: func(_, _, position int64) (string, string) {
		return fmt.Sprintf("no variable has position %d", position), "positions count from 0, in the order in which the DEFs first ran"
	}})
	c.noSuchLabel = c.NewFault(builder.FaultSpec{Name: "no_such_label", Explain: func(index, count, _ int64) (string, string) {
		return fmt.Sprintf("no label has index %d", index), fmt.Sprintf("indexes count from 0, and the program has %d", count)
	}})
	c.StrayReturn = c.NewFault(builder.FaultSpec{Name: "stray_end", Message: "END with no call in progress", Hint: "DONE ends the program"})

	v := &c.variables
	c.createVariable = c.NewFunction(builder.FunctionSpec{Name: "create_variable", Run: v.create, Writes: []builder.Memory{v.positions, v.owners}})
}

func (c *compiler) explainEmptyStack(has, _ int64) (message, hint string) {
	if has > 0 {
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

package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/sdk"
)

// heapCells is how many addresses from 0 on may live in registers. Programs keep their variables there.
const heapCells = 8

type compiler struct {
	*builder.Builder
	heap   builder.Memory
	stack  *builder.Stack
	labels map[string]builder.Label

	atEnd                    builder.Value
	readNumber               builder.Function
	badAddress, badCharacter builder.Fault
}

func compile(b *builder.Builder, program sdk.Program, instructions []instruction) error {
	c := newCompiler(b, program.Options["eof"].Int())
	if err := c.declareLabels(program.Source, instructions); err != nil {
		return err
	}
	isCalled := map[string]bool{}
	for _, in := range instructions {
		if in.operation == "call" {
			isCalled[in.label] = true
		}
	}
	routine := "" // A subroutine lasts up to the next.
	for _, in := range instructions {
		if in.operation == "label" {
			c.Place(c.labels[in.label])
			c.Name(in.label, in.offset)
			if isCalled[in.label] {
				routine = in.label
			}
		}
		c.Instruction(builder.Instruction{At: in.offset, Text: in.String(), Routine: routine})
		c.emit(in)
	}
	if b.Purpose() != builder.ForREPL {
		c.Fail(c.NewFault(builder.FaultSpec{Name: "no_end", Message: "the program runs past its last instruction", Hint: "end it with [LF][LF][LF]"}))
	}
	return nil
}

func newCompiler(b *builder.Builder, atEnd int64) *compiler {
	fault := func(name, format string) builder.Fault {
		return b.NewFault(builder.FaultSpec{Name: name, Explain: func(_, _, value int64) (message, hint string) { return fmt.Sprintf(format, value), "" }})
	}
	c := &compiler{
		Builder: b, labels: map[string]builder.Label{}, atEnd: b.Const(atEnd),
		heap:         b.NewMemory(builder.MemorySpec{Name: "heap", Cells: heapCells}),
		stack:        b.NewStack(builder.StackSpec{Name: "stack"}),
		readNumber:   b.NewFunction(builder.FunctionSpec{Name: "read_number", Run: readNumber, HasResult: true}),
		badAddress:   fault("bad_address", "the heap has no address %d"),
		badCharacter: fault("bad_character", "%d is no Unicode character"),
	}
	b.StrayReturn = b.NewFault(builder.FaultSpec{Name: "stray_return", Message: "no call is in progress"})
	b.Show(c.stack.Display(), c.heap.Display())
	return c
}

func (c *compiler) declareLabels(source sdk.Source, instructions []instruction) error {
	first := map[string]int{}
	for _, in := range instructions {
		if in.operation != "label" {
			continue
		}
		if offset, isTaken := first[in.label]; isTaken {
			return syntaxError(source, in, "the label %s is defined twice", in.label).
				WithNotes(sdk.Diagnostic{Severity: sdk.SeverityNote, Position: position(source, offset), Message: "it is first defined here"})
		}
		first[in.label], c.labels[in.label] = in.offset, c.NewLabel()
	}
	for _, in := range instructions {
		if _, isDefined := first[in.label]; in.label != "" && !isDefined {
			return syntaxError(source, in, "the label of %s is not defined", in).WithHint("a label is shown with 0 for [Space] and 1 for [Tab]")
		}
	}
	return nil
}

var arithmetic = map[string]builder.Op{"add": builder.Add, "sub": builder.Sub, "mul": builder.Mul, "div": builder.FloorDiv, "mod": builder.FloorRem}

func (c *compiler) emit(in instruction) {
	stack, number, zero := c.stack, c.Const(in.number), c.Const(0)
	switch in.operation {
	case "push":
		stack.Push(number)
	case "dup", "copy":
		stack.Push(stack.Peek(number))
	case "swap":
		under, top := c.popTwo()
		stack.Push(top)
		stack.Push(under)
	case "drop":
		stack.Pop()
	case "slide":
		stack.Peek(number) // It makes an error count the top too.
		top := stack.Pop()
		stack.Drop(number)
		stack.Push(top)
	case "add", "sub", "mul", "div", "mod":
		x, y := c.popTwo()
		stack.Push(c.Checked(builder.Int64, arithmetic[in.operation], x, y))
	case "store":
		stack.Require(2)
		value := stack.Pop()
		c.heap.Store(c.popAddress(), value)
	case "retrieve":
		stack.Push(c.heap.Load(c.popAddress()))
	case "call":
		c.Call(c.labels[in.label])
	case "jump":
		c.Jump(c.labels[in.label])
	case "jz":
		c.JumpIf(stack.Pop(), builder.Equal, zero, c.labels[in.label])
	case "jn":
		c.JumpIf(stack.Pop(), builder.Less, zero, c.labels[in.label])
	case "ret":
		c.Return()
	case "end":
		c.Halt()
	case "printc":
		c.printCharacter(stack.Pop())
	case "printn":
		c.PrintNumber(stack.Pop())
	case "readc":
		c.heap.Store(c.popAddress(), c.InputChar(c.atEnd))
	case "readn":
		c.heap.Store(c.popAddress(), c.Invoke(c.readNumber))
	}
}

func (c *compiler) popTwo() (under, top builder.Value) {
	c.stack.Require(2)
	top = c.stack.Pop()
	return c.stack.Pop(), top
}

func (c *compiler) popAddress() builder.Value {
	address := c.stack.Pop()
	c.FailIf(address, builder.Less, c.Const(0), c.badAddress, address)
	return address
}

func (c *compiler) printCharacter(value builder.Value) {
	const firstSurrogate, surrogates = 0xD800, 0x800
	c.FailIf(value, builder.Above, c.Const(utf8.MaxRune), c.badCharacter, value)
	c.FailIf(c.Binary(builder.Sub, value, c.Const(firstSurrogate)), builder.Below, c.Const(surrogates), c.badCharacter, value)
	c.PrintChar(value)
}

// readNumber reads a line that holds a decimal number.
func readNumber(m builder.Machine, _, _ int64) (int64, error) {
	const maxLine = 4096
	line, err := m.ReadLine("", maxLine)
	switch {
	case err == io.EOF:
		return 0, errors.New("expected a number, but the input has ended")
	case err != nil:
		return 0, err
	case len(line) == maxLine:
		return 0, errors.New("expected a number, but the line of input is too long")
	}
	number, err := strconv.ParseInt(strings.TrimSpace(line), 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("the input %.60q does not fit in 64 bits", line)
	case err != nil:
		return 0, fmt.Errorf("expected a number, but the input is %.60q", line)
	}
	return number, nil
}

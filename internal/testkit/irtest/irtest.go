// Package irtest lets a test write a small IR program as one line of text. Only tests import it.
//
// The syntax is that of a listing, with ";" between instructions and "|" between blocks, which count from b0:
//
//	n = read(); jump b1 | tick; m[n+1] = 0; n = n + -1; if n > 0 then b1 else b2 | halt
//
// t0 is a temporary, c0 is a cell, and any other name is a variable. The memories are m and other, of which
// [Reserved] addresses exist. The tape holds bytes, and p is its pointer. The services are print, read and
// scribble, which writes memory.
package irtest

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Reserved is how many addresses each memory starts with.
const Reserved = 10

var (
	token    = regexp.MustCompile(`-?\w+|[-+*/%&]|[<>=!]+u?`)
	numbered = regexp.MustCompile(`^([tc]?)(-?\d+)$`)

	binaries = map[string]ir.Op{"+": ir.Add, "-": ir.Sub, "*": ir.Mul, "/": ir.Div, "%": ir.Rem, "&": ir.And, ">>": ir.Shift}
	types    = map[string]ir.Type{"i32": ir.I32, "u8": ir.U8}
	memories = []string{"m", "other"}
	services = []string{"print", "read", "scribble"}
)

type parser struct{ *ir.Builder }

// Parse returns the program. It checks nothing, so that a test can write a broken one, and panics at bad syntax.
func Parse(text string) *ir.Program {
	p, blocks := parser{ir.NewBuilder()}, strings.Split(text, "|")
	p.Faults = []ir.Fault{{Name: "fault"}}
	p.Tape = &ir.Tape{Type: ir.U8, Margin: Reserved}
	for _, name := range memories {
		p.Memories = append(p.Memories, ir.Memory{Name: name, Reserved: Reserved})
	}
	for _, name := range services {
		p.Services = append(p.Services, ir.Service{Name: name, WritesMemory: name == "scribble"})
	}
	for range blocks[1:] {
		p.NewBlock()
	}
	for id, block := range blocks {
		p.Block = p.Blocks[id]
		lines := strings.Split(block, ";")
		for _, line := range lines[:len(lines)-1] {
			p.instr(line)
		}
		p.exit(token.FindAllString(lines[len(lines)-1], -1))
	}
	if slices.Contains(p.Variables, "p") {
		p.Tape.Pointer = p.operand("p")
	}
	return p.Program
}

// Operand returns the operand that a word of a program's text stands for.
func Operand(program *ir.Program, word string) ir.Operand {
	return parser{&ir.Builder{Program: program}}.operand(word)
}

// OneLine joins the lines of a listing.
func OneLine(listing string) string {
	return strings.NewReplacer(":\n    ", ": ", "\n    ", "; ", "\n", " | ").Replace(strings.TrimSpace(listing))
}

func number(word string) int {
	n, err := strconv.Atoi(word)
	if err != nil {
		panic(err)
	}
	return n
}

func cond(word string) ir.Cond {
	c := ir.Equal
	for c.String() != word {
		c++
	}
	return c
}

func (p parser) operand(word string) ir.Operand {
	switch match := numbered.FindStringSubmatch(word); {
	case match == nil:
		return p.variable(word)
	case match[1] == "t":
		p.Temps = max(p.Temps, number(match[2])+1)
		return ir.TempAt(number(match[2]))
	case match[1] == "c":
		p.Cells = max(p.Cells, number(match[2])+1)
		return ir.CellAt(number(match[2]))
	}
	return p.Const(int64(number(word)))
}

func (p parser) variable(name string) ir.Operand {
	if !slices.Contains(p.Variables, name) {
		return p.NewVariable(name)
	}
	earlier := ir.Program{Variables: slices.Clone(p.Variables[:slices.Index(p.Variables, name)])}
	return earlier.NewVariable(name)
}

func (p parser) instr(line string) {
	left, right, isAssignment := strings.Cut(line, " = ")
	target, words := token.FindAllString(left, -1), token.FindAllString(right, -1)
	switch {
	case target[0] == "tick":
		p.Tick()
	case target[0] == "trap": // trap if a < b
		p.TrapIf(p.operand(target[2]), cond(target[3]), p.operand(target[4]), 0, ir.None)
	case !isAssignment:
		p.Emit(p.value(target))
	case len(target) > 1:
		in := p.access(target, ir.Store, ir.Poke)
		in.B = p.operand(words[0])
		p.Emit(in)
	default:
		in := p.value(words)
		in.Dst = p.operand(target[0])
		p.Emit(in)
	}
}

func (p parser) value(words []string) ir.Instr {
	switch head := words[0]; {
	case head == "tape" || slices.Contains(memories, head):
		return p.access(words, ir.Load, ir.Peek)
	case slices.Contains(services, head):
		in := ir.Instr{Op: ir.Invoke, Ref: ir.Ref(slices.Index(services, head))}
		if len(words) > 1 {
			in.A = p.operand(words[1])
		}
		return in
	case types[head] != ir.I64:
		return ir.Instr{Op: ir.Wrap, Type: types[head], A: p.operand(words[1])}
	case len(words) == 1:
		return ir.Instr{Op: ir.Move, A: p.operand(head)}
	case binaries[words[1]] == ir.Move:
		return ir.Instr{Op: ir.Compare, A: p.operand(head), Cond: cond(words[1]), B: p.operand(words[2])}
	}
	return ir.Instr{Op: binaries[words[1]], A: p.operand(words[0]), B: p.operand(words[2])}
}

// access parses m[a], m[a+1] or m[a-1], and likewise for the tape.
func (p parser) access(words []string, inMemory, onTape ir.Op) ir.Instr {
	in := ir.Instr{Op: onTape, A: p.operand(words[1])}
	if words[0] != "tape" {
		in.Op, in.Ref = inMemory, ir.Ref(slices.Index(memories, words[0]))
	}
	if len(words) > 2 {
		in.Offset = int32(number(words[len(words)-1]))
	}
	return in
}

func (p parser) exit(words []string) {
	block := func(at int) *ir.Block { return p.Blocks[number(words[at][1:])] }
	switch words[0] {
	case "jump":
		p.Jump(block(1))
	case "if": // if a < b then b1 else b2
		p.Branch(p.operand(words[1]), cond(words[2]), p.operand(words[3]), block(5), block(7))
	case "call": // call b1 then b2
		p.End(ir.Exit{Kind: ir.Call, To: block(1), Next: block(3)})
	case "return":
		p.End(ir.Exit{Kind: ir.Return})
	case "halt":
	default:
		panic("no such exit: " + words[0])
	}
}

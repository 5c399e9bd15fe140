package ir

import "github.com/esorun/esorun/internal/system/console"

// Fault is a runtime error of the language.
type Fault struct {
	Name    string
	Explain func(a, b, c int64) (message, hint string) // gets the operands of the Trap

	// BoundsCells says that its traps with AboveEqual test the address of a cell, which is their A.
	BoundsCells bool

	// Blame, if set, returns the position of the error, for a Trap that stands for several places from its own on.
	Blame func(first Pos, a, b, c int64) Pos
}

// PlainFault returns a fault whose message is always the same.
func PlainFault(name, message, hint string) Fault {
	return Fault{Name: name, Explain: func(_, _, _ int64) (string, string) { return message, hint }}
}

// Service is Go code that a program can [Invoke]. It must leave alone a memory that has cells.
type Service struct {
	Name         string
	WritesMemory bool
	Shortcut     Shortcut
	Run          func(rt Runtime, a, b int64) (int64, error)
}

// Shortcut is what a [Service] amounts to while the console's window has room. A back end may do that
// instead of running it.
type Shortcut uint8

// The shortcuts.
const (
	NoShortcut  Shortcut = iota
	WritesByte           // the low byte of its first operand
	ReadsByte            // as its result
	WritesASCII          // WritesByte, where the first operand is below 128 and the second is 0
	ReadsASCII           // ReadsByte, where that byte is below 128
)

// ShortcutOf returns the shortcut of an [Invoke] that has no guard.
func (p *Program) ShortcutOf(in *Instr) Shortcut {
	if shortcut := p.Services[in.Ref].Shortcut; in.C == None && (shortcut == ReadsByte || shortcut == ReadsASCII) == (in.Dst != None) {
		return shortcut
	}
	return NoShortcut
}

// Runtime is what a [Service] can reach. A service returns the errors of these methods unchanged.
type Runtime interface {
	Storage(memory Ref) Storage
	ClearTape()
	// ArgumentCount returns how many elements the run has put at the start of the tape.
	ArgumentCount() int64
	Console() *console.Console
}

// Storage is a [Memory] during a run.
type Storage interface {
	Load(address int64) int64
	Store(address, value int64) error
	// Reserve makes the addresses from 0 below end as fast as the reserved ones.
	Reserve(end int64) error
	// Scan visits each element that is not zero, in no fixed order, and returns how many elements
	// it examined. The visitor may overwrite the element that it is given.
	Scan(visit func(address, value int64)) (examined int64)
}

// PrintNumber writes its first operand in decimal, and a newline.
var PrintNumber = Service{Name: "print_number", Run: printNumber}

// PrintByte writes the low byte of its first operand.
var PrintByte = Service{Name: "print_byte", Shortcut: WritesByte, Run: printByte}

func printNumber(rt Runtime, number, _ int64) (int64, error) {
	if err := rt.Console().PrintInt(number); err != nil {
		return 0, err
	}
	return 0, rt.Console().PrintByte('\n')
}

func printByte(rt Runtime, value, _ int64) (int64, error) {
	return 0, rt.Console().PrintByte(byte(value))
}

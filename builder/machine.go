package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/system/console"
)

// Machine is a run, as the Go code of a front end sees it: a [Function], a [Display] or a [NextEntry]. It is
// valid until that code returns, and the code returns the errors of its methods unchanged.
type Machine struct {
	owner    *Builder
	run      *machine.Machine
	function *FunctionSpec // nil while the program stands still
}

func (m Machine) check() {
	if m.run == nil {
		refuse("the machine belongs to no run")
	}
}

// Get returns what a variable or a cell holds. A function cannot call it, but takes values as its operands.
func (m Machine) Get(variable Value) int64 {
	m.check()
	m.owner.checkOwns(variable.owner, "value")
	switch {
	case m.function != nil:
		refuse("a function cannot read variables")
	case variable.epoch != 0:
		refuse("the value is no variable")
	}
	return *m.run.Place(variable.operand)
}

// Storage returns the elements of a memory. Any [Memory.Offset] is ignored.
func (m Machine) Storage(memory Memory) Storage {
	m.check()
	m.owner.checkOwns(memory.owner, "memory")
	s := Storage{elements: m.run.Storage(memory.ref), typ: m.owner.program.Memories[memory.ref].Type, isWritable: true}
	if m.function != nil {
		if memory.hasCells() {
			refuse("a function cannot reach a memory that has cells")
		}
		s.isWritable = slices.ContainsFunc(m.function.Writes, func(other Memory) bool { return other.ref == memory.ref })
	}
	return s
}

// Storage is a [Memory] during a run.
type Storage struct {
	elements   ir.Storage
	typ        ir.Type
	isWritable bool
}

func (s Storage) readable() ir.Storage {
	if s.elements == nil {
		refuse("the storage belongs to no run")
	}
	return s.elements
}

func (s Storage) writable() ir.Storage {
	if !s.isWritable {
		refuse("the memory is not among the function's Writes")
	}
	return s.elements
}

// Load returns the element at an address.
func (s Storage) Load(address int64) int64 { return s.readable().Load(address) }

// Store assigns the element at an address. It fails only at the memory limit, and never for one that is reserved
// or not zero.
func (s Storage) Store(address, value int64) error {
	return s.writable().Store(address, s.typ.Wrap(value))
}

// Reserve makes the addresses from 0 below end exist, or fails at the memory limit.
func (s Storage) Reserve(end int64) error { return s.writable().Reserve(max(end, 0)) }

// Scan visits each element that is not zero, in no fixed order, and returns how many elements it has examined.
// The visitor may overwrite the element that it is given.
func (s Storage) Scan(visit func(address, value int64)) (examined int64) {
	return s.readable().Scan(visit)
}

func (m Machine) checkTape() {
	m.check()
	switch {
	case m.owner.tape == nil:
		refuse("the program has no tape")
	case m.function != nil && !m.function.UsesTape:
		refuse("the function has not set UsesTape")
	}
}

// TapeAt returns the cell of the tape that has this number; see [Tape.Address].
func (m Machine) TapeAt(address int64) int64 {
	m.checkTape()
	return m.run.Tape.At(address)
}

// ClearTape sets every cell of the tape to zero.
func (m Machine) ClearTape() {
	m.checkTape()
	m.run.ClearTape()
}

func (m Machine) console() *console.Console {
	if m.function == nil {
		refuse("only a function has input and output")
	}
	return m.run.Console()
}

// ReadByte returns the next byte of the input, or [io.EOF].
func (m Machine) ReadByte() (byte, error) { return m.console().ReadByte() }

// ReadRune returns the next character of the input as [Builder.InputChar] does, or [io.EOF].
func (m Machine) ReadRune() (character rune, size int, err error) { return m.console().ReadRune() }

// ReadLine returns the next line of the input without its end, or [io.EOF]. It gives up after maxBytes, and
// returns those. The prompt is shown only at a terminal.
func (m Machine) ReadLine(prompt string, maxBytes int) (string, error) {
	return m.console().ReadLine(prompt, maxBytes)
}

// Print writes a text.
func (m Machine) Print(text string) error { return m.console().PrintString(text) }

// PrintRune writes a character in UTF-8.
func (m Machine) PrintRune(character rune) error { return m.console().PrintRune(character) }

// Flush delivers the output so far, before something reaches the user by another way.
func (m Machine) Flush() error { return m.console().Flush() }

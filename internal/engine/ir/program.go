// Package ir defines the integer machine that front ends compile to.
//
// A [Program] is a graph of basic blocks of three-address instructions. All values are 64-bit
// integers that wrap; narrower arithmetic is an operation followed by [Wrap]. The machine has:
//
//   - Variables, which live for the whole run and start at zero.
//   - Temporaries, each assigned once and used only in the block that assigns it.
//   - Memories, in which every 64-bit address is an element, zero until written. Each access is
//     checked, so they serve for whatever a program can address freely.
//   - Cells: the first [Program.Cells] elements of memory 0, which an instruction can name like
//     variables. [Load] and [Store] reach the same elements, and back ends keep the two views equal.
//   - At most one [Tape]: an array of narrow elements that grows at both ends. Accesses to it are not
//     checked, only the moves of the pointers that they start from. It also serves as a value stack.
//   - One call stack, for return addresses and for values saved across a call.
//
// No instruction is undefined for any value, the tape's aside. A language's errors are [Trap]
// instructions, and all that is rare or touches the world is a [Service] written in Go. Every cycle in
// the graph must pass a [Tick]: that is where a run counts its steps and can be stopped.
package ir

import "github.com/esorun/esorun/internal/system/console"

// Pos is a front end's own code for a place in the source, usually a byte offset. It is not negative.
type Pos int32

// Program is a compiled program. It holds no state of a run.
type Program struct {
	Blocks    []*Block // the first is the entry
	Variables []string // their names, for listings
	Temps     int
	Cells     int // at most Memories[0].Reserved
	Memories  []Memory
	Tape      *Tape
	Faults    []Fault
	Services  []Service

	// StrayReturn, if set, is what a Return raises when no call is in progress.
	StrayReturn *Fault

	// KeepsState asks that variables and cells be up to date wherever the run stops or ends, and
	// for services. Otherwise the optimiser may drop an assignment that the program itself never reads.
	KeepsState bool

	// TracesCalls asks for the calls in progress when a run fails. The program must then have no Push.
	TracesCalls bool

	Constants     []int64
	constantIndex map[int64]Operand
	inlined       []inlinedPos
}

// Ref is an index into a program's Memories, Faults or Services.
type Ref uint8

// CellMemory is the memory that cell operands lie in.
const CellMemory Ref = 0

// Memory declares an address space.
type Memory struct {
	Name string

	// The addresses from 0 below Reserved exist from the start, so a constant one needs no bounds
	// check. Like code, they are part of the program and do not count toward the memory limit.
	Reserved int64
	Initial  []int64 // the first of them
}

// Tape declares the tape. The front end must keep each access within Margin of an address that is
// reserved or has passed a [Reach]. The reserved part and the margins are not counted as memory.
type Tape struct {
	Type     Type
	Reserved int64   // the addresses from 0 below this
	Initial  []int64 // the first of them
	Margin   int64
}

// Fault is a runtime error of the language.
type Fault struct {
	Name    string
	Explain func(a, b, c int64) (message, hint string) // gets the operands of the Trap
}

// PlainFault returns a fault whose message is always the same.
func PlainFault(name, message, hint string) Fault {
	return Fault{Name: name, Explain: func(_, _, _ int64) (string, string) { return message, hint }}
}

// Service is Go code that a program can [Invoke].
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
	NoShortcut Shortcut = iota
	WritesByte          // the low byte of its first operand
	ReadsByte           // as its result
)

// ShortcutOf returns the shortcut of an [Invoke] that has no guard.
func (p *Program) ShortcutOf(in *Instr) Shortcut {
	if shortcut := p.Services[in.Ref].Shortcut; in.C == None && (shortcut == ReadsByte) == (in.Dst != None) {
		return shortcut
	}
	return NoShortcut
}

// Runtime is what a [Service] can reach. A service returns the errors of these methods unchanged.
type Runtime interface {
	Storage(memory Ref) Storage
	ClearTape()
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

// Block is a straight run of instructions and the way out of it.
type Block struct {
	ID     int // its index in Program.Blocks
	Depth  int // an estimate of how many loops it runs in; the optimiser's layout sets it
	Instrs []Instr
	Exit   Exit
}

// NewBlock appends an empty block that halts.
func (p *Program) NewBlock() *Block {
	block := &Block{ID: len(p.Blocks)}
	p.Blocks = append(p.Blocks, block)
	return block
}

// SetBlocks replaces the blocks and numbers them anew.
func (p *Program) SetBlocks(blocks []*Block) {
	p.Blocks = blocks
	for id, block := range blocks {
		block.ID = id
	}
}

// Size counts instructions and exits.
func (p *Program) Size() int {
	size := 0
	for _, block := range p.Blocks {
		size += len(block.Instrs) + 1
	}
	return size
}

// HasCellsIn reports whether cell operands name elements of that memory.
func (p *Program) HasCellsIn(memory Ref) bool { return memory == CellMemory && p.Cells > 0 }

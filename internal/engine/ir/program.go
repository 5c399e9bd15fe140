// Package ir defines the integer machine that front ends compile to.
//
// A [Program] is a graph of basic blocks of three-address instructions. All values are 64-bit
// integers that wrap; narrower arithmetic is an operation followed by [Wrap]. The machine has:
//
//   - Variables, which live for the whole run and start at zero.
//   - Temporaries, each assigned once and used only in the block that assigns it.
//   - Memories, in which every 64-bit address is an element, zero until written. Each access is
//     checked, so they serve for whatever a program can address freely. No two memories alias.
//   - Cells: the first [Program.Cells] elements of memory 0, which an instruction can name like
//     variables. [Load] and [Store] reach the same elements, and back ends keep the two views equal.
//   - At most one [Tape]: an array of narrow elements that grows at both ends. Accesses to it are not
//     checked, only the moves of the pointers that they start from. It also serves as a value stack.
//   - One call stack, for return addresses and for values saved across a call.
//
// No instruction is undefined for any value, the tape's aside. A language's errors are [Trap]
// instructions, and all that is rare or touches the world is a [Service] written in Go. Every cycle in
// the graph must pass a [Tick]: that is where a run counts its steps and can be stopped.
//
// A front end also tells the optimiser what it knows. A promise, such as [Memory.Type], must hold in every
// run. A guess, such as [Program.Arrays], is tested at run time, and costs only speed if it is wrong.
//
// That is the form which front ends make, and [Program.Verify] checks it. The optimiser adds unchecked
// operations, and after register allocation temporaries stand for registers and live across blocks.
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

	// IsPreoptimised says that the front end has already combined the values of its loops, and keeps few in
	// variables. The optimiser then spends less time on them.
	IsPreoptimised bool

	// TracesCalls asks for the calls in progress when a run fails. The program must then have no Push.
	TracesCalls bool

	// Arrays is the front end's guess at which cells belong to arrays, and so are reached by address. The
	// others are taken for scalars. A wrong guess costs only speed.
	Arrays Range

	// Pinned lists the variables that register allocation has replaced with the first temporaries.
	Pinned []Operand

	// Remarks counts the optimisations that were applied, by name, if it is not nil.
	Remarks map[string]int

	variableTypes map[Operand]Type
	Constants     []int64
	constantIndex map[int64]Operand
	inlined       []inlinedPos
	mergedSteps   []Pos
}

// Range is the addresses from Start below End.
type Range struct{ Start, End int64 }

// Contains reports whether the address lies in r.
func (r Range) Contains(address int64) bool { return r.Start <= address && address < r.End }

// Remark notes that an optimisation was applied.
func (p *Program) Remark(optimisation string) {
	if p.Remarks != nil {
		p.Remarks[optimisation]++
	}
}

// Ref is an index into a program's Memories, Faults or Services.
type Ref uint8

// CellMemory is the memory that cell operands lie in.
const CellMemory Ref = 0

// Memory declares an address space. Each is an alias class: a store to one changes no load from another.
type Memory struct {
	Name string
	Type Type // the front end stores no value outside it

	// ViewOf, unless it is 0, names an earlier memory whose elements this one shares. The front end reaches
	// each element through one view only.
	ViewOf Ref

	// IsTrusted says that the front end only accesses addresses which are reserved, here or by a service.
	IsTrusted bool

	// IsPrivate says that no service writes to it. That goes without saying for a memory that has cells.
	IsPrivate bool

	// Discards says that no load depends on a store to an address from 0 below it.
	Discards int64

	// Sparse, if set, is the front end's guess that all but a few elements stay zero. Services must not
	// make an element of such a memory non-zero.
	Sparse *Sparse

	// The addresses from 0 below Reserved exist from the start, so a constant one needs no bounds
	// check. Like code, they are part of the program and do not count toward the memory limit.
	Reserved int64
	Initial  []int64 // the first of them
}

// Sparse tells where a memory is expected to hold anything but zero. A computed address of the memory is
// expected to lie in [Program.Arrays], which must reach up to the highest address.
type Sparse struct {
	NonZero  map[int64]bool // below the arrays
	InArrays bool           // anywhere in them
}

// StorageOf returns the memory that holds the elements of a view, and any other memory itself.
func (p *Program) StorageOf(memory Ref) Ref {
	if viewed := p.Memories[memory].ViewOf; viewed != 0 {
		return viewed
	}
	return memory
}

// Tape declares the tape. The front end must keep each access within Margin of an address that is
// reserved or has passed a [Reach]. The reserved part and the margins are not counted as memory.
type Tape struct {
	Type     Type
	Reserved int64 // the addresses from 0 below this, and one more for each of the run's arguments
	Margin   int64

	IsPrivate bool // no service writes to it

	// Pointer, if set, is a variable that holds such an address at the start of every block.
	Pointer Operand
}

// Fault is a runtime error of the language.
type Fault struct {
	Name    string
	Explain func(a, b, c int64) (message, hint string) // gets the operands of the Trap

	// BoundsCells says that its traps with AboveEqual test the address of a cell, which is their A.
	BoundsCells bool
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

// Block is a straight run of instructions and the way out of it.
type Block struct {
	ID     int   // its index in Program.Blocks
	Depth  int32 // an estimate of how many loops it runs in; package flow sets it
	Heat   Heat
	Instrs []Instr
	Exit   Exit
}

// Heat tells whether a block is expected to run at all. Only the optimiser makes blocks that are not.
type Heat uint8

// The heats, in descending order.
const (
	Usual    Heat = iota
	Rare          // it runs when a guard fails
	SlowCopy      // it belongs to the copy of the program that assumes nothing
)

// IsLikelierThan guesses whether b runs more often than another block.
func (b *Block) IsLikelierThan(other *Block) bool {
	if b.Heat != other.Heat {
		return b.Heat < other.Heat
	}
	return b.Depth > other.Depth
}

// Weight estimates how often a block at that depth runs: eight times for each loop around it.
func Weight(depth int32, heat Heat) float64 {
	const maxDepth = 12
	weight := float64(int64(1) << (3 * min(depth, maxDepth)))
	if heat != Usual {
		return weight / (1 << 10)
	}
	return weight
}

// Size counts the block's instructions and its exit.
func (b *Block) Size() int { return len(b.Instrs) + 1 }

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
		size += block.Size()
	}
	return size
}

// HasCellsIn reports whether cell operands name elements of that memory.
func (p *Program) HasCellsIn(memory Ref) bool { return memory == CellMemory && p.Cells > 0 }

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

	// KeepsVariables says that the variables are read after the run, wherever it ends.
	KeepsVariables bool

	// Remarks counts the optimisations that were applied, by name, if it is not nil.
	Remarks map[string]int

	variableTypes map[Operand]Type
	Constants     []int64
	constantIndex map[int64]Operand
	inlined       []inlinedPos
	mergedSteps   []Pos
	packed        packedBlocks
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
	size := p.packed.size
	for _, block := range p.Blocks {
		if block != nil {
			size += block.Size()
		}
	}
	return size
}

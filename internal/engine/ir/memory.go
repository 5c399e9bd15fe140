package ir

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

// HasCellsIn reports whether cell operands name elements of that memory.
func (p *Program) HasCellsIn(memory Ref) bool { return memory == CellMemory && p.Cells > 0 }

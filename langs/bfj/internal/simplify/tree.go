// Package simplify turns Brainfuck and BrainFuckJ into a tree of larger operations. It proves what loops do, and
// so does not depend on their spelling. The proofs rest on the cells' wrapping and on a pointer that is known
// relative to the loop, which is why they are made here and not on the IR.
//
// Straight code is executed symbolically, so that a stretch of commands becomes one [Effect]: what each cell ends
// up as, in terms of what the cells were. A counted loop of straight code is replaced by its closed form. That is
// again an effect, so nested loops fold from the inside out. Any other loop stays, but may get a [Summary] for each
// path through its body that is proved to repeat. A summary makes many turns at once, under guards that are checked
// during the run.
//
// The pointer does not move within a [Sequence]: cells are named by their distance from where it was at the start,
// as c0, c1 and so on in the examples. Only a loop whose body has a Shift moves it, and with it all the cells that
// are named later.
//
// The files, in the order in which a loop meets them:
//
//	reader.go      reads the text, and yields the tree in pieces
//	builder.go     symbolic execution and constant propagation for straight code
//	loops.go       dead loops and conditionals, and which of the following applies
//	closedform.go  counted loops: moves, copies and products
//	scan.go        loops that look for a cell, and those that carry a number along an array
//	accelerate.go  the search for summaries, and its budget
//	paths.go       the paths through a turn
//	nested.go      paths through an inner loop's summary
//	induction.go   the proof that a path repeats: comparisons
//	period.go      the proof that two paths alternate: divisions
//	chains.go      switches
package simplify

import "slices"

// Memory is the shape of the cells.
type Memory struct {
	Bits int   // of a cell
	Ring int32 // the number of cells after which the pointer wraps, or 0 for an endless tape
}

// Cell returns the one name that the cell at an offset goes by.
func (m Memory) Cell(offset int32) int32 {
	if m.Ring == 0 {
		return offset
	}
	return (offset%m.Ring + m.Ring) % m.Ring
}

// Signed returns the number nearest to zero that a cell's value stands for.
func (m Memory) Signed(value uint32) int64 {
	return int64(int32(value<<(32-m.Bits)) >> (32 - m.Bits))
}

// Wrap reduces a value to what a cell keeps of it.
func (m Memory) Wrap(value uint32) uint32 { return value & (1<<m.Bits - 1) }

// Kind is the kind of a [Node].
type Kind uint8

// The kinds of node, with the fields that each uses beside At and Cell.
const (
	Update        Kind = iota // Effect
	Loop                      // Body, IsEntered, and the Constant at which it ends: zero, but for some scans
	If                        // Body, IsEntered, for a body that leaves its cell at zero
	PrintConstant             // Constant
	Command                   // Symbol: any other command

	// Bypass stands for the next Constant nodes if the guards of its Body's one summary hold. Its Effect and its
	// Body's Shift are then all that those do. It names the cells as they do.
	Bypass

	// A body that is too long to be held lies between two nodes, in place of a Loop or an If.

	Begin   // IsEntered
	EndLoop // a Body with only its Shift
	EndIf   // likewise
)

// Node is one operation of a sequence.
type Node struct {
	Kind      Kind
	Symbol    byte
	IsEntered bool  // the cell is known not to be zero
	At        int32 // the offset of its first command in the text
	Cell      int32 // where the pointer stands there
	Constant  uint32
	Effect    Effect
	Body      *Sequence // its cell 0 is Cell
}

// Sequence is the body of a loop or a conditional.
type Sequence struct {
	Nodes     []Node
	Summaries []Summary  // of a loop's body: to be tried in order before each turn
	RoundTrip *RoundTrip // of a loop's body: to be tried after each turn
	Shift     int32      // where the pointer stands at the end
}

// Summary makes many turns of a loop at once, if its guards and its minimums hold. It is right whenever the loop is
// about to test its cell. Its sums are in terms of the cells before it.
type Summary struct {
	Guards      []Condition
	Minimums    []Bound // each must allow a trip count of at least one
	Bounds      []Bound // the least of them is the trip count, which may be zero
	Recurrences []Recurrence
}

// Condition says that a value is zero, or that it is not.
type Condition struct {
	Value  Sum
	IsZero bool
}

// Bound limits a trip count, which is how often a path is taken in a row. It allows (Distance - Slack) / Stride, all
// without sign, and none if Distance is less than Slack or Stride is zero.
type Bound struct {
	Distance, Stride Sum
	Slack            uint32
}

// Recurrence gives a cell the value Start + n×Step + n(n-1)/2×Growth for a trip count of n.
type Recurrence struct {
	Cell                int32
	Start, Step, Growth Sum
	Overwrites          bool // Start is not the cell's old value, which has to stay if n is zero
}

// RoundTrip describes a turn that consists of scans and increments. The scans cut it into legs. If a turn ends
// where it began and its increments are to distinct cells, the next one repeats it, unless a cell comes to or
// leaves a value that it Avoids.
type RoundTrip struct {
	Increments []Increment // the first is to the loop's own cell
	Period     int32       // each scan moves the pointer by a multiple of this
}

// Increment adds an odd Step to a cell.
type Increment struct {
	Leg           int // how many scans come before it
	Cell          int32
	Step, Inverse uint32   // their product is 1
	Avoids        []uint32 // what the scans look for that could test the cell
}

// MayAlias reports whether two of the increments could be to one cell.
func (t *RoundTrip) MayAlias(x, y *Increment) bool {
	return x.Leg != y.Leg && (x.Cell-y.Cell)%t.Period == 0
}

// HasIncrementsOn reports whether a leg has any.
func (t *RoundTrip) HasIncrementsOn(leg int) bool {
	return slices.ContainsFunc(t.Increments, func(i Increment) bool { return i.Leg == leg })
}

package ir

import (
	"cmp"
	"iter"
	"slices"
)

// Op is the operation of an [Instr].
type Op uint8

// The operations, with the fields that each uses.
const (
	Move    Op = iota // Dst = A
	Add               // Dst = A + B
	Sub               // Dst = A - B
	Mul               // Dst = A * B
	Div               // Dst = A / B toward zero, or 0 if B is 0
	Rem               // Dst = the remainder of that, with the sign of A, or 0 if B is 0
	And               // Dst = the bits that A and B share
	Shift             // Dst = A >> B, with sign; B is a constant below 64
	Compare           // Dst = 1 if A Cond B, else 0
	Select            // Dst = C if A Cond B, else D
	Wrap              // Dst = A, reduced to Type
	Peek              // Dst = the tape at A + Offset
	Seek              // Dst = the first of A + B, A + 2B, … from which a Peek gives 0, or else A + C*B; B and C are constants
	Poke              // the tape at A + Offset = B, reduced to the tape's type
	Bump              // the tape at A + Offset += B, likewise
	Load              // Dst = memory Ref at A + Offset
	Store             // memory Ref at A + Offset = B
	Reach             // grow the tape to A, which has moved down if Cond is Less, and else up
	Push              // save A on the call stack
	Pop               // Dst = the value that the matching Push saved
	Trap              // if A Cond B, end the run with fault Ref; C is only for its message
	Invoke            // Dst = service Ref (A, B); with a C instead of a Dst, only if C is not 0
	Tick              // count one step
)

// IsPure reports whether the operation only computes Dst from its operands.
func (op Op) IsPure() bool { return op <= Wrap }

// HasEffect reports whether the operation is needed even if nothing reads its Dst.
func (op Op) HasEffect() bool { return op >= Store || op == Poke || op == Bump }

// Instr is one instruction. Its unused operands are [None].
type Instr struct {
	Op         Op
	Cond       Cond
	Type       Type
	Ref        Ref
	Dst        Operand
	A, B, C, D Operand
	Offset     int32
	Pos        Pos
}

// Inputs returns the places of the operands that the instruction reads.
func (in *Instr) Inputs() [4]*Operand { return [4]*Operand{&in.A, &in.B, &in.C, &in.D} }

// ExitKind is the way that control leaves a block.
type ExitKind uint8

// The kinds of exit, with the fields that each uses.
const (
	Halt   ExitKind = iota // end the run
	Jump                   // to To
	Branch                 // to To if A Cond B, else to Next
	Switch                 // to the one of Cases that equals A, else to Next
	Call                   // to To; its Return comes back to Next
	Return                 // from the latest Call; with none in progress, end the run
)

// Exit ends a block.
type Exit struct {
	Kind     ExitKind
	Cond     Cond
	A, B     Operand
	Pos      Pos
	To, Next *Block
	Cases    []Case // in ascending order of Value, each Value once
}

// Case is one arm of a [Switch].
type Case struct {
	Value int64
	To    *Block
}

// Inputs returns the places of the operands that the exit reads.
func (e *Exit) Inputs() [2]*Operand { return [2]*Operand{&e.A, &e.B} }

// EdgeCount returns how many blocks the exit names.
func (e *Exit) EdgeCount() int {
	switch e.Kind {
	case Jump:
		return 1
	case Branch, Call:
		return 2
	case Switch:
		return len(e.Cases) + 1
	}
	return 0
}

// Edge returns the place of one of the blocks that the exit names. Next comes last.
func (e *Exit) Edge(i int) **Block {
	switch {
	case i < len(e.Cases):
		return &e.Cases[i].To
	case i == 0 && e.To != nil:
		return &e.To
	}
	return &e.Next
}

// Successors yields the blocks that the exit names.
func (e *Exit) Successors() iter.Seq[*Block] {
	return func(yield func(*Block) bool) {
		for i := range e.EdgeCount() {
			if !yield(*e.Edge(i)) {
				return
			}
		}
	}
}

// Choose returns where a [Branch] or [Switch] goes when its operands have these values.
func (e *Exit) Choose(a, b int64) *Block {
	if e.Kind == Branch && e.Cond.Holds(a, b) {
		return e.To
	}
	if i, found := slices.BinarySearchFunc(e.Cases, a, func(c Case, a int64) int { return cmp.Compare(c.Value, a) }); found {
		return e.Cases[i].To
	}
	return e.Next
}

// Arrange turns a [Branch] into a conditional jump to taken and then a plain way to other. If it can,
// other is the block that follows in the layout; if not, taken is the likelier one.
func (e *Exit) Arrange(followingID int) (cond Cond, taken, other *Block) {
	if e.To.ID == followingID || e.Next.ID != followingID && e.Next.Depth > e.To.Depth {
		return e.Cond.Negated(), e.Next, e.To
	}
	return e.Cond, e.To, e.Next
}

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
	Tick              // count 1 + Offset steps; if they are several, the constant A tells where their positions are kept

	// Only the optimiser makes the rest, for back ends that generate code.

	LoadUnchecked  // a Load from an address that is known to lie in the memory's window
	StoreUnchecked // a Store to such an address
	Extent         // Dst = how many addresses from 0 on lie in the window of memory Ref, which never shrinks
	DivPositive    // a Div whose B is known to be above 0
	RemPositive    // a Rem likewise
	Owe            // the steps of a Tick are yet to be counted, and count now if the next instruction ends the run

	opCount
)

// property is a set of facts about an operation.
type property uint8

const (
	pure        property = 1 << iota // it computes Dst from any values of its operands, and does nothing else
	effect                           // it is needed even if nothing reads its Dst
	commutative                      // A and B may change places
	compares                         // it tests A Cond B
	loads                            // it reads the element of memory Ref at A + Offset
	stores                           // it writes that element
	onTape                           // it reads or writes the tape
	observable                       // it can end the run, or reach the world
)

var properties = [opCount]property{
	Move: pure, Add: pure | commutative, Sub: pure, Mul: pure | commutative, Div: pure, Rem: pure,
	And: pure | commutative, Shift: pure, Compare: pure | compares, Select: pure | compares, Wrap: pure,
	Peek: onTape, Seek: onTape, Poke: onTape | effect, Bump: onTape | effect,
	Load: loads, LoadUnchecked: loads, Store: stores | effect | observable, StoreUnchecked: stores | effect,
	Reach: effect | observable, Push: effect | observable, Pop: effect | observable,
	Trap: effect | observable | compares, Invoke: effect | observable, Tick: effect | observable, Owe: effect,
}

func (op Op) has(p property) bool { return properties[op]&p != 0 }

// IsPure reports whether the operation only computes Dst from its operands, so that it may run anywhere.
func (op Op) IsPure() bool { return op.has(pure) }

// HasEffect reports whether the operation is needed even if nothing reads its Dst.
func (op Op) HasEffect() bool { return op.has(effect) }

// IsCommutative reports whether A and B may change places.
func (op Op) IsCommutative() bool { return op.has(commutative) }

// Compares reports whether the operation tests A Cond B.
func (op Op) Compares() bool { return op.has(compares) }

// Loads reports whether the operation reads an element of a memory.
func (op Op) Loads() bool { return op.has(loads) }

// Stores reports whether the operation writes an element of a memory.
func (op Op) Stores() bool { return op.has(stores) }

// AccessesMemory reports whether the operation loads or stores.
func (op Op) AccessesMemory() bool { return op.has(loads | stores) }

// AccessesTape reports whether the operation reads or writes the tape.
func (op Op) AccessesTape() bool { return op.has(onTape) }

// IsObservable reports whether the operation can end the run or reach the world.
func (op Op) IsObservable() bool { return op.has(observable) }

// Instr is one instruction. Its unused operands are [None]. One that compares looks only at as many low
// bits as its Type has; front ends leave that at [I64].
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

// BecomeMove turns the instruction into a copy of value.
func (in *Instr) BecomeMove(value Operand) { *in = Instr{Op: Move, Dst: in.Dst, A: value, Pos: in.Pos} }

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
	Type     Type // of a Branch's comparison, as in an Instr
	IsTotal  bool // the A of a Switch is known to lie from its first case up to one above its last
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

// IsChoice reports whether the exit is a [Branch] or a [Switch].
func (e *Exit) IsChoice() bool { return e.Kind == Branch || e.Kind == Switch }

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
	if e.To.ID == followingID || e.Next.ID != followingID && e.Next.IsLikelierThan(e.To) {
		return e.Cond.Negated(), e.Next, e.To
	}
	return e.Cond, e.To, e.Next
}

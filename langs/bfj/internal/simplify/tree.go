// Package simplify turns Brainfuck and BrainFuckJ into a tree of larger steps.
//
// It runs straight code symbolically, so that a stretch of commands becomes one [Effect]: what each cell
// ends up as, in terms of what the cells were. A loop whose turn is an effect that counts its cell down
// is replaced by the sum of all turns, which is again an effect, so nested loops fold from the inside
// out. This rests on the cells' wrapping, which is why it is done here and not on the IR.
//
// The pointer does not move within a [Sequence]: cells are named by their distance from where it was at
// the start. Only a loop whose body has a Shift moves it, and with it all the cells that are named later.
package simplify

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

func (m Memory) wrap(value uint32) uint32 { return value & (1<<m.Bits - 1) }

// Kind is the kind of a [Node].
type Kind uint8

// The kinds of node, with the fields that each uses beside At and Cell.
const (
	Update        Kind = iota // Effect; Cell is near its cells
	Loop                      // Body, IsEntered
	If                        // likewise, for a body that leaves its cell at zero
	PrintConstant             // Constant
	Command                   // Symbol: any other command
)

// Node is one step of a sequence.
type Node struct {
	Kind      Kind
	Symbol    byte
	IsEntered bool // the cell is known not to be zero
	At        int32
	Cell      int32
	Constant  uint32
	Effect    Effect
	Body      *Sequence // its cell 0 is Cell
}

// Sequence is a program, or the body of a loop.
type Sequence struct {
	Nodes []Node
	Shift int32 // where the pointer stands at the end

	endsOnZero bool
	hasMarks   bool
	writes     footprint
}

// Effect assigns cells all at once: each value is in terms of the cells before.
type Effect []Assignment

// Assignment gives a cell a value.
type Assignment struct {
	Cell  int32
	Value Sum
}

func (e Effect) find(cell int32) *Assignment {
	for i := range e {
		if e[i].Cell == cell {
			return &e[i]
		}
	}
	return nil
}

// turn returns the effect of a loop's body, if it is no more than that.
func (s *Sequence) turn() (Effect, bool) {
	if len(s.Nodes) != 1 || s.Nodes[0].Kind != Update || s.Shift != 0 {
		return nil, false
	}
	return s.Nodes[0].Effect, true
}

package simplify

// This file folds straight code into effects, by symbolic execution and constant propagation:
//
//	+>++<+>>[-]+.    becomes    c0, c1, c2 = c0 + 2, c1 + 2, 1; print 1

import "slices"

// maxSpread is how far the pointer may go within one effect of straight code. A longer walk is split, so
// that the tape grows where the text says.
const maxSpread = 1 << 10

// builder collects one sequence, and what the code around it needs to know of it.
type builder struct {
	Memory
	reader *reader
	outer  *builder // that of the code around a body
	at     int32    // the offset in the text of the command in hand
	here   int32    // where the pointer stands

	isStreamed bool // its earlier nodes have left, so it can no longer be treated as a whole
	mayBeDead  bool // it lies in a loop that is never entered, unless by a jump
	held       int  // counts the nodes that have not left, at any depth

	nodes         []Node
	known         constants // as the nodes leave the cells
	writes        writeSet
	hasMarks      bool
	hasMovingLoop bool // a loop among the nodes, at any depth, moves the pointer

	pending                Effect // what follows the nodes
	pendingAt, pendingCell int32  // where it starts, in the text and on the tape
}

func (r *reader) newBuilder() *builder {
	if last := len(r.idle) - 1; last >= 0 {
		b := r.idle[last]
		r.idle = r.idle[:last]
		return b
	}
	return &builder{Memory: r.memory, reader: r}
}

// release gives a flushed builder back, with its buffers.
func (b *builder) release() {
	*b = builder{
		Memory: b.Memory, reader: b.reader,
		nodes: b.nodes[:0], known: b.known[:0], writes: writeSet{cells: b.writes.cells[:0]}, pending: b.pending[:0],
	}
	b.reader.idle = append(b.reader.idle, b)
}

func (b *builder) move(distance int32) { b.here = b.Cell(b.here + distance) }

// valueOf returns what a cell now holds, in terms of the cells before the pending effect.
func (b *builder) valueOf(cell int32) Sum {
	if assignment := b.pending.find(cell); assignment != nil {
		return assignment.Value
	}
	if value, isKnown := b.known.of(cell); isKnown {
		return Sum{Constant: value}
	}
	return cellValue(cell)
}

// constantAt returns the value of the cell at an offset from the pointer, if that is known.
func (b *builder) constantAt(offset int32) (uint32, bool) {
	value := b.valueOf(b.Cell(b.here + offset))
	return value.Constant, value.IsConstant()
}

func (b *builder) add(amount uint32) {
	b.makeRoom(1)
	value := b.valueOf(b.here)
	value.Constant = b.Wrap(value.Constant + amount)
	b.pending.set(b.here, value)
}

// apply appends an effect whose cells are offsets from the pointer.
func (b *builder) apply(effect Effect) {
	b.makeRoom(len(effect))
	fits := b.compose(&b.pending, effect, b.here, b.valueOf)
	if !fits {
		b.flush()
		b.makeRoom(len(effect))
		b.compose(&b.pending, effect, b.here, cellValue) // A mere renaming fits.
	}
}

// makeRoom starts a new pending effect, unless the present one can take that many assignments here.
func (b *builder) makeRoom(assignments int) {
	if len(b.pending)+assignments > maxAssignments || max(b.here-b.pendingCell, b.pendingCell-b.here) > maxSpread {
		b.flush()
	}
	if len(b.pending) == 0 {
		b.pendingAt, b.pendingCell = b.at, b.here
	}
}

// flush makes a node of the pending effect.
func (b *builder) flush() {
	changes := slices.DeleteFunc(b.pending, b.changesNothing)
	b.pending = b.pending[:0]
	if len(changes) == 0 {
		return
	}
	for i := range changes {
		b.overwrite(changes[i].Cell)
		if changes[i].Value.IsConstant() {
			b.known.learn(changes[i].Cell, changes[i].Value.Constant)
		}
	}
	b.nodes = append(b.nodes, Node{Kind: Update, At: b.pendingAt, Cell: b.pendingCell, Effect: b.reader.arena.assignments.clone(changes...)})
	b.held++
}

func (b *builder) changesNothing(a Assignment) bool {
	if a.Value.IsConstant() {
		return b.known.has(a.Cell, a.Value.Constant)
	}
	return a.Value.isCell(a.Cell)
}

func (b *builder) overwrite(cell int32) {
	b.known.forget(cell)
	b.writes.add(cell)
}

func (b *builder) overwriteAll() { b.known, b.writes.isUnknown = b.known[:0], true }

func (b *builder) append(node Node) {
	node.At, node.Cell = b.at, b.here
	b.nodes = append(b.nodes, node)
	b.held++
}

// command handles all but the arithmetic, the moves and the brackets.
func (b *builder) command(symbol byte) {
	value, isKnown := b.constantAt(0)
	switch {
	case symbol == '@':
		b.apply(Effect{{}})
	case symbol == '(':
		doubled := cellValue(0)
		doubled.terms[0].Factor = 2
		b.apply(Effect{{Value: doubled}})
	case symbol == ')' && isKnown:
		b.apply(Effect{{Value: Sum{Constant: value >> 1}}})
	case symbol == '.' && isKnown:
		b.append(Node{Kind: PrintConstant, Constant: value})
	default:
		b.flush()
		b.append(Node{Kind: Command, Symbol: symbol})
		b.noteCommand(symbol)
	}
}

func (b *builder) noteCommand(symbol byte) {
	switch symbol {
	case '.', '#':
	case ',', ')', '%':
		b.overwrite(b.here)
	default:
		b.overwriteAll()
		b.hasMarks = b.hasMarks || symbol == '$'
	}
}

package simplify

import (
	"slices"

	"github.com/esorun/esorun/langs/bfj/internal/syntax"
)

// Bounds on an effect, which keep the work for each command constant and the cells near each other.
const (
	maxAssignments = 24
	maxSpread      = 1 << 10
)

// Program simplifies a text that has passed [syntax.Check].
func Program(text string, dialect syntax.Dialect, memory Memory) *Sequence {
	r := reader{Scanner: syntax.Scanner{Text: text, Dialect: dialect}, memory: memory}
	return r.sequence()
}

type reader struct {
	syntax.Scanner
	memory Memory
	idle   []*builder // to be used again, since most bodies fold away at once
}

// sequence reads up to the ']' that ends it, or to the end of the text.
func (r *reader) sequence() *Sequence {
	b := r.newBuilder()
	for {
		command, at := r.Next()
		switch b.at = at; command {
		case '+':
			b.add(uint32(1 + r.Repeats()))
		case '-':
			b.add(uint32(-1 - r.Repeats()))
		case '>':
			b.move(1 + r.Repeats())
		case '<':
			b.move(-1 - r.Repeats())
		case '[':
			b.loop(r.sequence())
		case ']', 0:
			return b.finish()
		default:
			b.command(command)
		}
	}
}

// builder collects one sequence.
type builder struct {
	Memory
	reader *reader
	built  Sequence // its Shift is where the pointer stands
	at     int32

	known     knowledge // as the nodes so far leave the cells
	pending   Effect    // what follows those nodes
	pendingAt int32
	scratch   Effect
}

func (r *reader) newBuilder() *builder {
	if last := len(r.idle) - 1; last >= 0 {
		b := r.idle[last]
		r.idle = r.idle[:last]
		return b
	}
	return &builder{Memory: r.memory, reader: r}
}

// finish returns the sequence, and gives the builder back.
func (b *builder) finish() *Sequence {
	b.flush()
	value, isKnown := b.known.of(b.here())
	sequence := b.built
	sequence.endsOnZero = isKnown && value == 0
	b.built, b.known = Sequence{}, b.known[:0]
	b.reader.idle = append(b.reader.idle, b)
	return &sequence
}

func (b *builder) here() int32 { return b.built.Shift }

func (b *builder) move(distance int32) { b.built.Shift = b.Cell(b.built.Shift + distance) }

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
	value := b.valueOf(b.Cell(b.here() + offset))
	return value.Constant, value.isConstant()
}

func (b *builder) add(amount uint32) {
	value := cellValue(0)
	value.Constant = b.wrap(amount)
	b.apply(Effect{{Value: value}})
}

// apply appends an effect whose cells are offsets from the pointer.
func (b *builder) apply(effect Effect) {
	if len(b.pending) > 0 && (len(b.pending)+len(effect) > maxAssignments || distance(b.here(), b.pending[0].Cell) > maxSpread) {
		b.flush()
	}
	if len(b.pending) == 0 {
		b.pendingAt = b.at
	}
	if b.compose(effect, func(offset int32) Sum { return b.valueOf(b.Cell(b.here() + offset)) }) {
		return
	}
	b.flush()
	b.pendingAt = b.at
	b.compose(effect, func(offset int32) Sum { return cellValue(b.Cell(b.here() + offset)) }) // A mere renaming fits.
}

func distance(a, b int32) int32 { return max(a-b, b-a) }

// compose merges an effect into the pending one, unless a sum would grow too long.
func (b *builder) compose(effect Effect, valueAt func(offset int32) Sum) bool {
	b.scratch = b.scratch[:0]
	for i := range effect {
		value, fits := b.substitute(&effect[i].Value, valueAt)
		if !fits {
			return false
		}
		b.scratch = append(b.scratch, Assignment{Cell: b.Cell(b.here() + effect[i].Cell), Value: value})
	}
	for _, assignment := range b.scratch {
		if earlier := b.pending.find(assignment.Cell); earlier != nil {
			*earlier = assignment
		} else {
			b.pending = append(b.pending, assignment)
		}
	}
	return true
}

// flush makes a node of the pending effect.
func (b *builder) flush() {
	changes := slices.DeleteFunc(b.pending, b.changesNothing)
	if b.pending = b.pending[:0]; len(changes) == 0 {
		return
	}
	for i := range changes {
		if b.overwrite(changes[i].Cell); changes[i].Value.isConstant() {
			b.known.learn(changes[i].Cell, changes[i].Value.Constant)
		}
	}
	b.built.Nodes = append(b.built.Nodes, Node{Kind: Update, At: b.pendingAt, Cell: changes[0].Cell, Effect: slices.Clone(changes)})
}

func (b *builder) changesNothing(a Assignment) bool {
	if a.Value.isConstant() {
		value, isKnown := b.known.of(a.Cell)
		return isKnown && value == a.Value.Constant
	}
	return a.Value.isJust(a.Cell)
}

func (b *builder) overwrite(cell int32) {
	b.known.forget(cell)
	b.built.writes.add(cell)
}

func (b *builder) overwriteAll() { b.known, b.built.writes.isWild = b.known[:0], true }

func (b *builder) append(node Node) {
	node.At, node.Cell = b.at, b.here()
	b.built.Nodes = append(b.built.Nodes, node)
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
	case '.':
	case ',', ')', '%':
		b.overwrite(b.here())
	default:
		b.overwriteAll()
		b.built.hasMarks = b.built.hasMarks || symbol == '$'
	}
}

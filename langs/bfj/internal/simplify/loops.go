package simplify

// loop appends a loop at the pointer, in the simplest form that it has.
func (b *builder) loop(body *Sequence) {
	if value, isKnown := b.constantAt(0); isKnown && value == 0 && !body.hasMarks {
		return
	}
	if body.endsOnZero {
		b.conditional(body)
		return
	}
	if turn, isTurn := body.turn(); !isTurn || !b.sumTurns(turn) && !b.sumAfterFirstTurn(turn) {
		b.branch(Loop, body)
	}
}

// conditional appends a body that runs once if the cell is not zero, and leaves it at zero.
func (b *builder) conditional(body *Sequence) {
	value, isKnown := b.constantAt(0)
	switch effect, isEffect := body.turn(); {
	case isKnown && value == 0 && !body.hasMarks:
	case isKnown && isEffect:
		b.apply(effect)
	default:
		b.branch(If, body)
	}
}

func (b *builder) branch(kind Kind, body *Sequence) {
	value, isKnown := b.constantAt(0)
	b.flush()
	b.append(Node{Kind: kind, Body: body, IsEntered: isKnown && value != 0})
	b.built.hasMarks = b.built.hasMarks || body.hasMarks
	if body.Shift != 0 || body.writes.isWild {
		b.overwriteAll()
	} else {
		for _, offset := range body.writes.cells {
			b.overwrite(b.Cell(b.here() + offset))
		}
	}
	b.known.learn(b.here(), 0)
}

// sumAfterFirstTurn runs one turn by itself. That clears the cells which the body uses as scratch, after
// which the other turns may have a sum.
func (b *builder) sumAfterFirstTurn(turn Effect) bool {
	inner := b.reader.newBuilder()
	inner.at = b.at
	inner.apply(turn)
	hasSum := inner.sumTurns(turn)
	if body := inner.finish(); hasSum {
		b.conditional(body)
	}
	return hasSum
}

// sumTurns appends the effect of all the turns of a loop, if it has a closed form. For that, each turn
// must add an odd constant to the loop's cell, since an even one may never reach zero; and to each other
// cell it must add, or assign, something that no turn changes.
func (b *builder) sumTurns(turn Effect) bool {
	turn = b.withoutSteadyCells(turn)
	counter := turn.find(0)
	if counter == nil {
		return false
	}
	step, counts := counter.Value.Less(0)
	if !counts || !step.isConstant() || step.Constant%2 == 0 {
		return false
	}

	total, assigns := make(Effect, 0, len(turn)), false
	for i := range turn {
		cell := turn[i].Cell
		if cell == 0 {
			continue
		}
		value, accumulates := turn[i].Value.Less(cell)
		if changesUnder(&value, turn) {
			return false
		}
		if accumulates {
			addend, start := value, cellValue(0)
			if value = cellValue(cell); !b.addProduct(&value, inverse(-step.Constant), &start, &addend) {
				return false
			}
		}
		total, assigns = append(total, Assignment{Cell: cell, Value: value}), assigns || !accumulates
	}
	total = append(total, Assignment{Cell: 0})

	if !assigns {
		b.apply(total) // With no turns, each sum adds zero.
		return true
	}
	inner := b.reader.newBuilder()
	inner.at = b.at
	inner.apply(total)
	b.conditional(inner.finish())
	return true
}

// withoutSteadyCells puts constants for the cells that a turn only sets to what they already hold.
func (b *builder) withoutSteadyCells(turn Effect) Effect {
	isSteady := func(a *Assignment) bool {
		if a == nil || !a.Value.isConstant() {
			return false
		}
		value, isKnown := b.constantAt(a.Cell)
		return isKnown && value == a.Value.Constant
	}
	valueOf := func(cell int32) Sum {
		if assignment := turn.find(cell); isSteady(assignment) {
			return assignment.Value
		}
		return cellValue(cell)
	}
	rest := make(Effect, 0, len(turn))
	for i := range turn {
		if isSteady(&turn[i]) {
			continue
		}
		value, _ := b.substitute(&turn[i].Value, valueOf) // A constant for a cell never lengthens a sum.
		if !value.isJust(turn[i].Cell) {
			rest = append(rest, Assignment{Cell: turn[i].Cell, Value: value})
		}
	}
	return rest
}

func changesUnder(value *Sum, turn Effect) bool {
	for _, term := range value.Terms() {
		if turn.find(term.Cell) != nil || turn.find(term.Times) != nil {
			return true
		}
	}
	return false
}

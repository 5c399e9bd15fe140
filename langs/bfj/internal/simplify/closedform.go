package simplify

// This file replaces a counted loop of straight code with its closed form:
//
//	[->+++<]                   becomes    c1, c0 = c1 + 3×c0, 0
//	[->[->+>+<<]>>[-<<+>>]<<<]  becomes    if c0 { one turn; c2, c0 = c2 + c0×c1, 0 }

// usualAssignments is what the closed form of a move or a copy needs.
const usualAssignments = 4

// applyClosedForm appends the effect of all the turns of a loop, if it has a closed form. For that, each
// turn must add an odd constant to the loop's cell, since an even one may never reach zero; and to each
// other cell it must add, or assign, something invariant.
func (b *builder) applyClosedForm(turn Effect) bool {
	turn = b.withoutRedundantStores(turn)
	counter := turn.valueOf(0)
	step, counts := counter.Without(0)
	if !counts || !step.IsConstant() || step.Constant%2 == 0 {
		return false
	}

	var buffer [usualAssignments]Assignment
	total, assigns := Effect(buffer[:0]), false
	for i := range turn {
		cell := turn[i].Cell
		if cell == 0 {
			continue
		}
		value, accumulates := turn[i].Value.Without(cell)
		if turn.changes(&value) {
			return false
		}
		if accumulates {
			addend, start := value, cellValue(0)
			value = cellValue(cell)
			fits := b.addProduct(&value, inverse(-step.Constant), &start, &addend)
			if !fits {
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
	body := b.bodyOf(total)
	body.flush()
	b.conditional(body)
	body.release()
	return true
}

// peelFirstTurn runs one turn by itself. That clears the cells which the body uses as scratch, after which
// the other turns may have a closed form.
func (b *builder) peelFirstTurn(turn Effect) bool {
	body := b.bodyOf(turn)
	hasClosedForm := body.applyClosedForm(turn)
	if hasClosedForm {
		body.flush()
		b.conditional(body)
	}
	body.release()
	return hasClosedForm
}

// bodyOf starts a body with an effect.
func (b *builder) bodyOf(effect Effect) *builder {
	body := b.reader.newBuilder()
	body.at = b.at
	body.apply(effect)
	return body
}

// withoutRedundantStores puts constants for the cells that a turn only sets to what they already hold.
func (b *builder) withoutRedundantStores(turn Effect) Effect {
	var redundant Effect
	for i := range turn {
		if turn[i].Value.IsConstant() {
			if value, isKnown := b.constantAt(turn[i].Cell); isKnown && value == turn[i].Value.Constant {
				redundant = append(redundant, turn[i])
			}
		}
	}
	if len(redundant) == 0 {
		return turn
	}
	rest := make(Effect, 0, len(turn))
	for i := range turn {
		if redundant.find(turn[i].Cell) == nil {
			value, _ := b.substitute(&turn[i].Value, redundant.valueOf) // A constant for a cell never lengthens a sum.
			rest = append(rest, Assignment{Cell: turn[i].Cell, Value: value})
		}
	}
	return rest.pruned()
}

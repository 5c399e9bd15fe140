package simplify

// This file gives each loop the simplest form that it has. It drops a dead one, and makes a conditional of
// one whose body clears its cell:
//
//	[-][.]    becomes    c0 = 0
//	[.[-]]    becomes    if c0 { print c0; c0 = 0 }

// loop appends a loop at the pointer. Its body is a flushed builder that has read that text.
func (b *builder) loop(body *builder, text string) {
	if b.skips(body) {
		return
	}
	if body.endsOnZero() {
		b.conditional(body)
		return
	}
	if turn, isStraight := body.turn(); isStraight {
		isFolded := b.applyClosedForm(turn) || b.peelFirstTurn(turn)
		if isFolded {
			return
		}
	}
	isScan := b.applySentinelScan(body)
	if isScan {
		return
	}
	proof := b.reader.accelerator.accelerate(body, text)
	sequence := b.branch(Loop, body)
	sequence.Summaries, sequence.RoundTrip = proof.summaries, proof.roundTrip
}

// skips reports whether a body at the pointer is dead code.
func (b *builder) skips(body *builder) bool {
	value, isKnown := b.constantAt(0)
	return isKnown && value == 0 && !body.hasMarks
}

// conditional appends a body that runs once if the cell is not zero, and leaves it at zero.
func (b *builder) conditional(body *builder) {
	if b.skips(body) {
		return
	}
	if _, isKnown := b.constantAt(0); isKnown {
		if effect, isStraight := body.turn(); isStraight {
			b.apply(effect)
			return
		}
	}
	b.branch(If, body)
}

// branch appends a loop or a conditional as it is, and returns its body.
func (b *builder) branch(kind Kind, body *builder) *Sequence {
	arena, nodes := &b.reader.arena, b.reader.accelerator.withBypasses(body.nodes)
	sequence := &arena.sequences.clone(Sequence{Nodes: arena.nodes.clone(nodes...), Shift: body.here})[0]
	b.open(kind, sequence)
	b.held += body.held
	b.close(body)
	return sequence
}

// endStreamed appends the end of a body whose nodes have all left.
func (b *builder) endStreamed(body *builder) {
	kind := EndLoop
	if body.endsOnZero() {
		kind = EndIf
	}
	b.append(Node{Kind: kind, Body: &Sequence{Shift: body.here}})
	b.close(body)
}

func (b *builder) endsOnZero() bool { return b.known.has(b.here, 0) }

// open appends a node that tests the cell.
func (b *builder) open(kind Kind, body *Sequence) {
	value, isKnown := b.constantAt(0)
	b.flush()
	b.append(Node{Kind: kind, Body: body, IsEntered: isKnown && value != 0})
}

// close notes what holds after a loop or a conditional.
func (b *builder) close(body *builder) {
	b.hasMarks = b.hasMarks || body.hasMarks
	b.hasMovingLoop = b.hasMovingLoop || body.hasMovingLoop || body.here != 0
	b.join(body)
	b.known.learn(b.here, 0)
}

// join keeps what is known of the cells whether a body has run or not.
func (b *builder) join(body *builder) {
	if body.here != 0 || body.writes.isUnknown {
		b.overwriteAll()
		return
	}
	for _, offset := range body.writes.cells {
		cell := b.Cell(b.here + offset)
		b.writes.add(cell)
		if value, isKnown := body.known.of(offset); !isKnown || !b.known.has(cell, value) {
			b.known.forget(cell)
		}
	}
}

// turn returns the effect of a flushed body, if it is straight code that comes back to its cell. Its cells
// may lie any distance apart.
func (b *builder) turn() (Effect, bool) {
	if len(b.nodes) == 0 || b.here != 0 || !isStraight(b.nodes) {
		return nil, false
	}
	if len(b.nodes) == 1 {
		return b.nodes[0].Effect, true
	}
	var whole Effect
	for i := range b.nodes {
		fits := b.compose(&whole, b.nodes[i].Effect, 0, func(cell int32) Sum { return whole.valueOf(cell) })
		if !fits || len(whole) > maxAssignments {
			return nil, false
		}
	}
	return whole.pruned(), true
}

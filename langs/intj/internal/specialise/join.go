package specialise

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/value"
)

// join merges paths that have reached the same word of the same call. It is nil if there are none.
func (t *translator) join(paths []*path) *path {
	if len(paths) == 0 {
		return nil
	}
	first := paths[0]
	if len(paths) == 1 {
		return first
	}
	hasEnv := slices.ContainsFunc(paths, func(p *path) bool { return p.Call.HasEnv })
	isUneven := slices.ContainsFunc(paths, func(p *path) bool {
		return !slices.EqualFunc(p.Stack, first.Stack, func(a, b Operand) bool { return isMarker(a) == isMarker(b) })
	})
	steps := first.Steps
	for _, p := range paths {
		if p.held = nil; hasEnv {
			t.ownEnv(p)
		}
		if isUneven {
			t.spill(p, 0)
		}
		steps = min(steps, p.Steps)
	}

	stack := slices.Clone(first.Stack)
	var differing []int
	for i := range stack {
		if slices.ContainsFunc(paths, func(p *path) bool { return !p.Stack[i].same(stack[i]) }) {
			differing, stack[i].Kind = append(differing, i), Data
			if slices.ContainsFunc(paths, func(p *path) bool { return !isData(p.Stack[i]) }) {
				stack[i].Kind = Unknown
			}
		}
	}
	t.assignRegisters(first, stack, differing)
	joined := &path{}
	for _, p := range paths {
		t.conform(p, stack)
		t.settle(p, steps)
		joined.Snapshot, joined.links = p.Snapshot, append(joined.links, p.links...)
		joined.pulled, joined.spilled = max(joined.pulled, p.pulled), max(joined.spilled, p.spilled)
	}
	return joined
}

func isData(o Operand) bool { return o.Kind == Data || o.Kind == Constant }

// assignRegisters gives some items of a new stack for p registers that nothing else has, if it can the ones that they are in.
func (t *translator) assignRegisters(p *path, stack []Operand, items []int) {
	rest := *p
	rest.Stack = slices.Clone(stack)
	for _, i := range items {
		rest.Stack[i] = Operand{}
	}
	taken := t.live(&rest)
	var homeless []int
	for _, i := range items {
		stack[i] = Operand{Kind: stack[i].Kind, Register: p.Stack[i].Register}
		if p.Stack[i].isRegister() && !taken.Has(stack[i].Register) {
			taken.add(stack[i].Register)
		} else {
			homeless = append(homeless, i)
		}
	}
	for _, i := range homeless {
		stack[i].Register = taken.take()
	}
}

type move struct {
	to   Register
	from Operand
}

// conform moves the operands of p to where another stack has them.
func (t *translator) conform(p *path, stack []Operand) {
	var moves []move
	for i, wanted := range stack {
		if wanted.isRegister() {
			p.replace(i, t.made(p, p.Stack[i]))
			moves = append(moves, move{wanted.Register, p.Stack[i]})
		}
	}
	busy := t.live(p, stack...)
	spare := busy.take()
	readers := func(r Register) (count int) {
		for _, m := range moves {
			if m.from.isRegister() && m.from.Register == r {
				count++
			}
		}
		return count
	}

	// The last result can go straight to its place, if it is wanted nowhere else and nothing there is still wanted.
	p.Stack = stack
	if last := p.last; last != nil && readers(last.Dst) == 1 {
		m := &moves[slices.IndexFunc(moves, func(m move) bool { return m.from.isRegister() && m.from.Register == last.Dst })]
		live := t.live(p)
		if readers(m.to) == 0 && (!live.Has(last.Dst) || slices.ContainsFunc(moves, func(m move) bool { return m.to == last.Dst })) {
			last.Dst, m.from.Register = m.to, m.to
		}
	}

	moves = slices.DeleteFunc(moves, func(m move) bool { return m.from.isRegister() && m.from.Register == m.to })
	for len(moves) > 0 {
		i := slices.IndexFunc(moves, func(m move) bool { return readers(m.to) == 0 })
		if i < 0 { // Only cycles are left.
			t.emit(p, Instr{Op: OpMove, Dst: spare, A: moves[0].from.Register})
			moves[0].from.Register = spare
			continue
		}
		if m := moves[i]; m.from.isRegister() {
			t.emit(p, Instr{Op: OpMove, Dst: m.to, A: m.from.Register})
		} else {
			t.emit(p, Instr{Op: OpConst, Dst: m.to, K: m.from.Value})
		}
		moves = slices.Delete(moves, i, i+1)
	}
	p.last = nil
}

// settle counts all but so many of the steps that p has spent.
func (t *translator) settle(p *path, left int) {
	if p.Steps > left {
		p.Steps -= left
		t.emit(p, t.counting(p, Instr{Op: OpSpend}))
		p.Steps = left
	}
}

// maxCarried bounds the values that a loop takes off the real stack before it starts.
const maxCarried = 8

// loopKey tells loops apart from one attempt to the next, by a word and the function that it calls.
type loopKey struct{ word, function int32 }

// loopForm says what a loop keeps in registers from turn to turn. That is at first all of the operands. A loop whose
// turns leave the stack in another shape than they found it gets a more modest form.
type loopForm struct {
	extra   int  // values from the real stack that its turns work on, besides those that it is known to
	spills  bool // it keeps only those that it is known to work on
	isMixed bool // and these may be functions in one turn and not in another
}

// loopHead is the state in which each turn of a loop starts.
type loopHead struct {
	key     loopKey
	form    loopForm
	carried int
	stack   []Operand
	start   **Instr
	mayExit bool // between two turns, which taking values off the real stack needs

	pulled, spilled int
}

// openLoop brings p into the state in which a loop starts. That is known to work on so many values of the stack.
func (t *translator) openLoop(p *path, key loopKey, carried int, mayExit bool) *loopHead {
	head := &loopHead{key: key, mayExit: mayExit, form: t.loops[key], carried: carried + t.loops[key].extra}
	t.shapeFor(p, head)
	head.stack = slices.Clone(p.Stack)
	var varying []int
	for i, o := range p.Stack {
		switch {
		case head.form.isMixed, o.Kind == Unknown:
			head.stack[i].Kind, varying = Unknown, append(varying, i)
		case isData(o) && !isKey(o):
			head.stack[i].Kind, varying = Data, append(varying, i)
		}
	}
	t.assignRegisters(p, head.stack, varying)
	t.conform(p, head.stack)
	head.pulled, head.spilled = p.pulled, p.spilled
	return head
}

// isKey reports whether an operand is a symbol. Below a loop that is most likely the key of a record, which stays as it is.
func isKey(o Operand) bool { return o.Kind == Constant && o.Value.Is(value.KindSymbol) }

func (t *translator) shapeFor(p *path, head *loopHead) {
	t.need(p, head.carried)
	if head.form.spills {
		t.spill(p, head.carried)
	}
}

// closeLoop brings p, at the end of a turn, back into the state in which the loop started. If it cannot, the next
// attempt tries another form.
func (t *translator) closeLoop(p *path, head *loopHead) {
	t.shapeFor(p, head)
	if slices.EqualFunc(p.Stack, head.stack, fits) {
		t.conform(p, head.stack)
		return
	}
	form, pulled := head.form, p.pulled-head.pulled
	if head.mayExit && form == (loopForm{}) && p.spilled == head.spilled && 0 < pulled && pulled <= maxCarried && len(p.Stack) == len(head.stack)+pulled {
		form.extra = len(p.Stack) - head.carried
	} else {
		form = loopForm{spills: true, isMixed: form.spills}
	}
	t.loops[head.key], t.mustRetry, p.Stack = form, true, head.stack
}

// fits reports whether an operand can take the place of one with which a loop starts.
func fits(o, start Operand) bool {
	return o.same(start) || start.Kind == Data && isData(o) || start.Kind == Unknown && !isMarker(o)
}

// repeat ends p with the next turn of a loop. It counts steps there, so that every loop heeds the limits.
func (t *translator) repeat(p *path, head *loopHead) {
	t.emit(p, t.counting(p, Instr{Op: OpSpend}))
	p.linkTo(*head.start)
}

package ssa

import "github.com/esorun/esorun/internal/engine/ir"

// Global value numbering walks the dominator tree with a scoped table of what has been computed and tested.
// It folds constants, reuses equal values, forwards stores to loads (see memory.go), and removes the tests
// and the growths of the tape that an earlier one has settled.
//
//	t0 = a + b; trap if t0 == 0; t1 = b + a; trap if t1 == 0; print(t1)   =>   t0 = a + b; trap if t0 == 0; print(t0)

// maxNumberings bounds how often the pass repeats. Each removal of a phi can make the next loop out's trivial.
const maxNumberings = 4

func numberValues(f *Function) {
	for range maxNumberings {
		n := numbering{
			Function: f, memory: newMemoryState(f), table: map[expression]ir.Operand{},
			replaced: make(substitution, f.Temps), defs: f.findDefinitions(), sums: make([]sum, f.Temps),
		}
		n.visit(f.Blocks[0])
		if !cleanUp(f) {
			return
		}
	}
}

// expression is the key of a value.
type expression struct {
	op         ir.Op
	cond       ir.Cond
	width      ir.Type
	class      uint8
	version    version
	a, b, c, d ir.Operand
	offset     int64
}

// sum is a value as a root plus a constant. The root of a constant is None.
type sum struct {
	root   ir.Operand
	offset int64
}

type tableEntry struct {
	key   expression
	value ir.Operand
}

type numbering struct {
	*Function
	memory   *memoryState
	table    map[expression]ir.Operand
	shadowed []tableEntry // what the table held before each change, to undo it
	replaced substitution
	defs     definitions
	sums     []sum // by temporary, if it adds a constant
}

func (n *numbering) learn(key expression, value ir.Operand) {
	n.shadowed = append(n.shadowed, tableEntry{key, n.table[key]})
	n.table[key] = value
}

func (n *numbering) visit(block *Block) {
	scope := len(n.shadowed)
	n.memory.enter(block)
	if len(block.Preds) == 1 && block.Preds[0].Exit.Kind == ir.Branch {
		branch := block.Preds[0]
		n.learnOutcome(branch.Exit.A, branch.Exit.Cond, branch.Exit.B, branch.Succs[0] == block)
	}
	n.numberPhis(block)
	for i := range block.Instrs {
		n.number(&block.Instrs[i])
	}
	n.memory.leave(block)
	n.foldExit(block)
	for _, child := range block.dominated {
		n.visit(child)
	}
	for ; len(n.shadowed) > scope; n.shadowed = n.shadowed[:len(n.shadowed)-1] {
		if old := n.shadowed[len(n.shadowed)-1]; old.value == ir.None {
			delete(n.table, old.key)
		} else {
			n.table[old.key] = old.value
		}
	}
}

func (n *numbering) sumOf(operand ir.Operand) sum {
	if value, isConst := n.Program.ConstValue(operand); isConst {
		return sum{offset: value}
	}
	if known := n.sums[operand.Index()]; known.root != ir.None {
		return known
	}
	return sum{root: operand}
}

func (n *numbering) number(in *ir.Instr) {
	for _, input := range in.Inputs() {
		n.replaced.apply(input)
	}
	if in.Op.Compares() && in.Op != ir.Trap { // A trap's message may show its operands.
		n.unwrapTest(&in.A, &in.Cond, &in.B)
	}
	switch {
	case in.Op.IsPure():
		n.numberPure(in)
	case in.Op == ir.Extent:
		n.reuse(in, expression{op: in.Op, class: uint8(in.Ref), version: n.memory.current[in.Ref]})
	case in.Op == ir.Trap:
		n.numberTrap(in)
	case in.Op == ir.Reach:
		n.numberReach(in)
	default:
		n.numberAccess(in)
	}
	if isCopy(in) && in.Dst.Index() < len(n.replaced) {
		n.replaced[in.Dst.Index()] = n.explicit(in.A)
	}
}

// reuse turns an instruction into a copy of the value that the table has for it, or else enters it there.
func (n *numbering) reuse(in *ir.Instr, key expression) {
	if known := n.table[key]; known != ir.None {
		in.BecomeMove(known)
		n.Program.Remark("value numbering")
		return
	}
	n.learn(key, in.Dst)
}

func (n *numbering) numberPure(in *ir.Instr) {
	p := n.Program
	p.Simplify(in)
	if in.Op.Compares() {
		if holds, isKnown := n.outcome(in.A, in.Cond, in.B); isKnown {
			p.Decide(in, holds)
		}
	}
	key := expression{op: in.Op, cond: in.Cond, width: in.Type, a: in.A, b: in.B, c: in.C, d: in.D}
	switch addend, isConst := p.ConstValue(in.B); {
	case in.Op == ir.Move:
		return
	case in.Op == ir.Add && isConst:
		total := n.sumOf(in.A)
		total.offset += addend
		if total.offset == 0 {
			in.BecomeMove(total.root)
			return
		}
		n.sums[in.Dst.Index()], key = total, expression{op: ir.Add, a: total.root, offset: total.offset}
	case in.Op == ir.Sub && n.sumOf(in.A).root == n.sumOf(in.B).root:
		in.BecomeMove(p.Const(n.sumOf(in.A).offset - n.sumOf(in.B).offset))
		return
	case in.Op.IsCommutative() && key.a > key.b:
		key.a, key.b = key.b, key.a
	}
	n.reuse(in, key)
}

// unwrapTest replaces a test of a comparison's result with that comparison.
func (n *numbering) unwrapTest(a *ir.Operand, cond *ir.Cond, b *ir.Operand) {
	value, isConst := n.Program.ConstValue(*b)
	compare := n.defs.madeBy(*a, ir.Compare)
	if compare == nil || !isConst || value != 0 || !cond.TestsEquality() {
		return
	}
	unwrapped := compare.Cond
	if *cond == ir.Equal {
		unwrapped = unwrapped.Negated()
	}
	*a, *cond, *b = compare.A, unwrapped, compare.B
}

// testKey returns the key of a test, which it shares with its mirror image and its opposite.
func (n *numbering) testKey(a ir.Operand, cond ir.Cond, b ir.Operand) (key expression, isOpposite bool) {
	a, b = n.explicit(a), n.explicit(b)
	if a < b {
		a, cond, b = b, cond.Mirrored(), a
	}
	return expression{op: ir.Trap, cond: min(cond, cond.Negated()), a: a, b: b}, cond > cond.Negated()
}

func (n *numbering) learnOutcome(a ir.Operand, cond ir.Cond, b ir.Operand, holds bool) {
	key, isOpposite := n.testKey(a, cond, b)
	truth := int64(0)
	if holds != isOpposite {
		truth = 1
	}
	n.learn(key, n.Program.Const(truth))
}

func (n *numbering) outcome(a ir.Operand, cond ir.Cond, b ir.Operand) (holds, isKnown bool) {
	if holds, isKnown = n.Program.Outcome(a, cond, b); isKnown {
		return holds, true
	}
	key, isOpposite := n.testKey(a, cond, b)
	known := n.table[key]
	truth, _ := n.Program.ConstValue(known)
	return (truth == 1) != isOpposite, known != ir.None
}

func (n *numbering) numberTrap(in *ir.Instr) {
	if holds, isKnown := n.outcome(in.A, in.Cond, in.B); isKnown && !holds {
		n.remove(in)
		n.Program.Remark("redundant trap")
	} else if !isKnown {
		n.learnOutcome(in.A, in.Cond, in.B, false)
	}
}

// numberReach removes a Reach for an address that an earlier one has covered.
func (n *numbering) numberReach(in *ir.Instr) {
	address := n.sumOf(in.A)
	key := expression{op: ir.Reach, cond: in.Cond, a: address.root}
	known := n.table[key]
	reached, _ := n.Program.ConstValue(known)
	if known != ir.None && !in.Cond.Holds(address.offset, reached) {
		n.remove(in)
		n.Program.Remark("redundant reach")
		return
	}
	n.learn(key, n.Program.Const(address.offset))
}

func (n *numbering) foldExit(block *Block) {
	exit := &block.Exit
	n.replaced.apply(&exit.A)
	n.replaced.apply(&exit.B)
	switch value, isConst := n.Program.ConstValue(exit.A); {
	case exit.Kind == ir.Switch && isConst:
		block.keepOnly(block.caseFor(value))
	case exit.Kind == ir.Branch:
		n.unwrapTest(&exit.A, &exit.Cond, &exit.B)
		if holds, isKnown := n.outcome(exit.A, exit.Cond, exit.B); isKnown {
			block.keepOnly(block.successorIf(holds))
			n.Program.Remark("redundant branch")
		}
	}
}

// successorIf returns where a branch leads for that outcome of its test.
func (b *Block) successorIf(holds bool) *Block {
	if holds {
		return b.Succs[0]
	}
	return b.Succs[1]
}

// caseFor returns where a switch leads for a value.
func (b *Block) caseFor(value int64) *Block {
	for i, arm := range b.Exit.Cases {
		if arm.Value == value {
			return b.Succs[i]
		}
	}
	return b.Succs[len(b.Exit.Cases)]
}

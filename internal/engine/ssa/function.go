// Package ssa optimises the hot parts of a program in static single assignment form, for the back ends that
// generate code.
//
// [Extract] cuts the program into functions: the stretches of control flow that lie between its calls. A
// function has several entries, since each call returns to one, and no value lives across a call: the
// program's variables carry all that does. Inside a function, temporaries may be used wherever their
// assignment dominates, and phis merge them. [Module.Optimise] runs the passes that passes.go lists, and
// package regalloc then puts the function back into the program.
//
// Two rules keep the passes simple. No edge is critical, so each edge has a block where code for it can go,
// and what a branch proves holds for a whole block. And only a Move reads or writes a variable.
//
// No pass moves or drops a tick, or anything else that can be observed.
package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Function is a part of a program in SSA form.
type Function struct {
	Program *ir.Program
	Blocks  []*Block // in reverse postorder, from a root whose successors are the entries
	Loops   []*Loop  // each before those inside it
	Temps   int      // it numbers its own
	Heat    ir.Heat

	pointer ir.Operand // before SSA construction, what stands for ir.Tape.Pointer
}

// Block is a basic block of a function.
type Block struct {
	ID     int // its index in Function.Blocks
	Phis   []Phi
	Instrs []ir.Instr

	// Exit names blocks only if it leaves the function. Otherwise its edges are Succs, in the order of
	// [ir.Exit.Edge].
	Exit         ir.Exit
	Preds, Succs []*Block

	// Entries and the blocks that leave are the function's boundary. They hold no instructions.
	Entry *ir.Block // of an entry: the block of the program that stands for it
	Live  flow.Set  // at the boundary: the variables that are live

	Depth  int32
	IsRare bool
	Loop   *Loop // the innermost

	idom        *Block   // its immediate dominator
	dominated   []*Block // its children in the dominator tree, in reverse postorder
	first, last int      // its place in that tree's preorder, and that of its last descendant
}

// Phi assigns Dst the argument for the predecessor that control came from.
type Phi struct {
	Dst  ir.Operand
	Args []ir.Operand // in the order of Preds
}

// Leaves reports whether the block leaves the function.
func (b *Block) Leaves() bool { return len(b.Succs) == 0 }

// IsBoundary reports whether the block is the root, an entry or one that leaves.
func (b *Block) IsBoundary() bool { return len(b.Preds) == 0 || b.Entry != nil || b.Leaves() }

// Weight estimates how often the block runs.
func (b *Block) Weight() float64 {
	if b.IsRare {
		return ir.Weight(b.Depth, ir.Rare)
	}
	return ir.Weight(b.Depth, ir.Usual)
}

// PredIndex returns which of the block's predecessors another is.
func (b *Block) PredIndex(pred *Block) int { return slices.Index(b.Preds, pred) }

// forEachUse visits the operands that the block's phis, instructions and exit read.
func (b *Block) forEachUse(visit func(*ir.Operand)) {
	for _, phi := range b.Phis {
		for i := range phi.Args {
			visit(&phi.Args[i])
		}
	}
	for i := range b.Instrs {
		for _, input := range b.Instrs[i].Inputs() {
			visit(input)
		}
	}
	visit(&b.Exit.A)
	visit(&b.Exit.B)
}

// forEachDefinition visits the temporaries that the block assigns.
func (b *Block) forEachDefinition(visit func(*ir.Operand)) {
	for i := range b.Phis {
		visit(&b.Phis[i].Dst)
	}
	for i := range b.Instrs {
		if isTemp(b.Instrs[i].Dst) {
			visit(&b.Instrs[i].Dst)
		}
	}
}

func isTemp(operand ir.Operand) bool { return operand.Kind() == ir.Temp }

func (f *Function) newTemp() ir.Operand {
	f.Temps++
	return ir.TempAt(f.Temps - 1)
}

// newBlock adds an empty block that runs about as often as another, and has yet to be connected.
func (f *Function) newBlock(like *Block) *Block {
	block := &Block{ID: len(f.Blocks), Depth: like.Depth, IsRare: like.IsRare, Exit: ir.Exit{Kind: ir.Jump, Pos: like.Exit.Pos}}
	f.Blocks = append(f.Blocks, block)
	return block
}

// emit appends an instruction with a new temporary as its Dst, and returns that.
func (f *Function) emit(block *Block, in ir.Instr) ir.Operand {
	in.Dst = f.newTemp()
	block.Instrs = append(block.Instrs, in)
	return in.Dst
}

func connect(from, to *Block) {
	from.Succs, to.Preds = append(from.Succs, to), append(to.Preds, from)
}

// removePred drops an edge into the block, with the phis' arguments for it.
func (b *Block) removePred(pred *Block) {
	index := b.PredIndex(pred)
	b.Preds = slices.Delete(b.Preds, index, index+1)
	for i := range b.Phis {
		b.Phis[i].Args = slices.Delete(b.Phis[i].Args, index, index+1)
	}
}

// keepOnly turns a branch or a switch into a jump to one of its successors.
func (b *Block) keepOnly(kept *Block) {
	for _, succ := range b.Succs {
		if succ != kept {
			succ.removePred(b)
		}
	}
	b.Succs, b.Exit = []*Block{kept}, ir.Exit{Kind: ir.Jump, Pos: b.Exit.Pos}
}

// definition is where a temporary is assigned. It is out of date once its block's instructions have moved.
type definition struct {
	block *Block
	instr *ir.Instr // nil for a phi
	phi   *Phi
}

// definitions is indexed by temporary.
type definitions []definition

func (f *Function) findDefinitions() definitions {
	defs := make(definitions, f.Temps)
	for _, block := range f.Blocks {
		for i := range block.Phis {
			defs[block.Phis[i].Dst.Index()] = definition{block: block, phi: &block.Phis[i]}
		}
		for i := range block.Instrs {
			if in := &block.Instrs[i]; isTemp(in.Dst) {
				defs[in.Dst.Index()] = definition{block: block, instr: in}
			}
		}
	}
	return defs
}

// of returns the definition of an operand, which is empty for a constant.
func (d definitions) of(operand ir.Operand) definition {
	if !isTemp(operand) || operand.Index() >= len(d) {
		return definition{}
	}
	return d[operand.Index()]
}

// madeBy returns the instruction that assigns an operand, if it has that operation.
func (d definitions) madeBy(operand ir.Operand, op ir.Op) *ir.Instr {
	if in := d.of(operand).instr; in != nil && in.Op == op {
		return in
	}
	return nil
}

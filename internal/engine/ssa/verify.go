package ssa

import (
	"errors"
	"fmt"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// verify checks the rules of the package comment: edges agree at both ends, none is critical, and each
// temporary is assigned once, where that dominates all its uses.
func (f *Function) verify() error {
	assignedIn := make([]*Block, f.Temps)
	var err error
	for id, block := range f.Blocks {
		if block.ID != id {
			return fmt.Errorf("%v lies at index %d", block, id)
		}
		block.forEachDefinition(func(temp *ir.Operand) {
			if assignedIn[temp.Index()] != nil {
				err = fmt.Errorf("t%d is assigned twice", temp.Index())
			}
			assignedIn[temp.Index()] = block
		})
	}
	isAssigned := make([]bool, f.Temps)
	for _, block := range f.Blocks {
		if fault := errors.Join(f.verifyEdges(block), f.verifyUses(block, assignedIn, isAssigned)); fault != nil {
			return fmt.Errorf("%v: %w", block, fault)
		}
	}
	return err
}

func (f *Function) verifyEdges(block *Block) error {
	for _, succ := range block.Succs {
		if f.Blocks[succ.ID] != succ || succ.PredIndex(block) < 0 {
			return fmt.Errorf("its successor %v does not know it", succ)
		}
		if len(block.Succs) > 1 && len(succ.Preds) > 1 {
			return fmt.Errorf("its edge to %v is critical", succ)
		}
	}
	for _, pred := range block.Preds {
		if pred.ID >= len(f.Blocks) || f.Blocks[pred.ID] != pred || !slices.Contains(pred.Succs, block) {
			return fmt.Errorf("its predecessor %v does not know it", pred)
		}
	}
	switch {
	case block.IsBoundary() && len(block.Instrs)+len(block.Phis) > 0:
		return errors.New("it lies on the boundary, and is not empty")
	case !block.IsBoundary() && len(block.Succs) != block.Exit.EdgeCount():
		return errors.New("its exit has another number of edges")
	}
	return nil
}

func (f *Function) verifyUses(block *Block, assignedIn []*Block, isAssigned []bool) error {
	var err error
	use := func(operand ir.Operand, at *Block, mustPrecede bool) {
		switch {
		case operand.Kind() == ir.Cell || operand.Kind() == ir.Variable:
			err = fmt.Errorf("%s is used by more than a copy", f.Program.OperandText(operand))
		case !isTemp(operand):
		case assignedIn[operand.Index()] == nil || !assignedIn[operand.Index()].dominates(at), mustPrecede && !isAssigned[operand.Index()]:
			err = fmt.Errorf("the assignment of t%d does not dominate its use", operand.Index())
		}
	}
	for _, phi := range block.Phis {
		if len(phi.Args) != len(block.Preds) {
			return fmt.Errorf("the phi for t%d has another number of arguments", phi.Dst.Index())
		}
		for i, arg := range phi.Args {
			use(arg, block.Preds[i], false)
		}
		isAssigned[phi.Dst.Index()] = true
	}
	for i := range block.Instrs {
		in := &block.Instrs[i]
		if fault := f.Program.VerifyInstr(in, f.Temps); fault != nil {
			return fault
		}
		for _, input := range in.Inputs() {
			if in.Op != ir.Move || input.Kind() != ir.Variable {
				use(*input, block, true)
			}
		}
		if isTemp(in.Dst) {
			isAssigned[in.Dst.Index()] = true
		}
	}
	use(block.Exit.A, block, true)
	use(block.Exit.B, block, true)
	return err
}

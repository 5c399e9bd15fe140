package ir

import (
	"errors"
	"fmt"
)

// VerifyPasses makes the optimiser verify the program after each pass, and panic at a fault. Tests set it.
var VerifyPasses bool

// Verify checks the rules of the package comment that do not depend on values. Once temporaries have been
// allocated, they are assigned many times and live across blocks.
func (p *Program) Verify(isAllocated bool) error {
	assignedIn := make([]*Block, p.Temps)
	for id, block := range p.Blocks {
		if block.ID != id {
			return fmt.Errorf("%v lies at index %d", block, id)
		}
		if err := p.verifyBlock(block); err != nil {
			return fmt.Errorf("%v: %w", block, err)
		}
		if isAllocated {
			continue
		}
		if err := verifyTemps(block, assignedIn); err != nil {
			return fmt.Errorf("%v: %w", block, err)
		}
	}
	return p.verifyTicks()
}

func (p *Program) verifyBlock(block *Block) error {
	for i := range block.Instrs {
		if err := p.VerifyInstr(&block.Instrs[i], p.Temps); err != nil {
			return fmt.Errorf("instruction %d: %w", i, err)
		}
	}
	for successor := range block.Exit.Successors() {
		if successor == nil || successor.ID >= len(p.Blocks) || p.Blocks[successor.ID] != successor {
			return errors.New("its exit leads out of the program")
		}
	}
	for i := 1; i < len(block.Exit.Cases); i++ {
		if block.Exit.Cases[i-1].Value >= block.Exit.Cases[i].Value {
			return errors.New("its cases are out of order")
		}
	}
	return nil
}

// VerifyInstr checks that all which an instruction names exists, given the number of temporaries.
func (p *Program) VerifyInstr(in *Instr, temps int) error {
	counts := [...]int{Absent: 1, Constant: len(p.Constants), Variable: len(p.Variables), Cell: p.Cells, Temp: temps}
	for _, operand := range [...]Operand{in.Dst, in.A, in.B, in.C, in.D} {
		if operand.Index() >= counts[operand.Kind()] {
			return fmt.Errorf("operand %d of kind %d does not exist", operand.Index(), operand.Kind())
		}
	}
	switch {
	case in.Dst != None && !in.Dst.IsRegister(), in.Dst == None && !in.Op.HasEffect():
		return errors.New("it assigns no register")
	case (in.Op.AccessesMemory() || in.Op == Extent) && int(in.Ref) >= len(p.Memories):
		return errors.New("its memory does not exist")
	case (in.Op.AccessesTape() || in.Op == Reach) && p.Tape == nil:
		return errors.New("there is no tape")
	case in.Op == Trap && int(in.Ref) >= len(p.Faults):
		return errors.New("its fault does not exist")
	case in.Op == Invoke && int(in.Ref) >= len(p.Services):
		return errors.New("its service does not exist")
	case (in.Op == Shift || in.Op == Seek) && in.B.IsRegister():
		return errors.New("its B is no constant")
	}
	return nil
}

func verifyTemps(block *Block, assignedIn []*Block) error {
	verifyUses := func(inputs []*Operand) error {
		for _, input := range inputs {
			if input.Kind() == Temp && assignedIn[input.Index()] != block {
				return fmt.Errorf("t%d is read before this block assigns it", input.Index())
			}
		}
		return nil
	}
	for i := range block.Instrs {
		in := &block.Instrs[i]
		inputs := in.Inputs()
		if err := verifyUses(inputs[:]); err != nil {
			return err
		}
		if in.Dst.Kind() != Temp {
			continue
		}
		if assignedIn[in.Dst.Index()] != nil {
			return fmt.Errorf("t%d is assigned twice", in.Dst.Index())
		}
		assignedIn[in.Dst.Index()] = block
	}
	inputs := block.Exit.Inputs()
	return verifyUses(inputs[:])
}

// verifyTicks sorts the blocks without a tick topologically. Any that are left over lie on a cycle, or behind one.
func (p *Program) verifyTicks() error {
	ticks, entries := make([]bool, len(p.Blocks)), make([]int, len(p.Blocks))
	for _, block := range p.Blocks {
		for i := range block.Instrs {
			ticks[block.ID] = ticks[block.ID] || block.Instrs[i].Op == Tick
		}
		for successor := range block.Exit.Successors() {
			if !ticks[block.ID] {
				entries[successor.ID]++
			}
		}
	}
	var sorted []*Block
	for _, block := range p.Blocks {
		if entries[block.ID] == 0 {
			sorted = append(sorted, block)
		}
	}
	for i := 0; i < len(sorted); i++ {
		if ticks[sorted[i].ID] {
			continue
		}
		for successor := range sorted[i].Exit.Successors() {
			entries[successor.ID]--
			if entries[successor.ID] == 0 {
				sorted = append(sorted, successor)
			}
		}
	}
	if len(sorted) < len(p.Blocks) {
		return errors.New("a cycle passes no tick")
	}
	return nil
}

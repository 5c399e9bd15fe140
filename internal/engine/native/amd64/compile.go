// Package amd64 lowers a finished IR program to x86-64 machine code.
//
// The program's registers have been allocated, so each instruction is lowered by itself, whether its operands
// lie in registers or in the frame. Calls and returns are the processor's own, on the machine's call stack.
// Whatever is rare is placed after the program, out of the way.
//
//	RAX RCX RDX   scratch, within one instruction
//	RSP           the machine's call stack
//	R12           the origin of the tape, if the program uses one
//	R14           fuel
//	R15           the frame
//	the rest      the origins of up to two memories, and the first temporaries
package amd64

import (
	"errors"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

const (
	tapeReg  = x86.R12
	fuelReg  = x86.R14
	frameReg = x86.R15

	maxCodeBytes = 1<<31 - 1<<28 // Jumps reach 2 GiB, and the last instruction may be a large table.
)

var (
	rax, rcx, rdx = x86.R(x86.RAX), x86.R(x86.RCX), x86.R(x86.RDX)
	rsp, rbp      = x86.R(x86.RSP), x86.R(x86.RBP)
)

// ErrTooLarge reports a program whose jumps might not reach across its code.
var ErrTooLarge = errors.New("the program is too large for native code")

// EstimateSize returns how many bytes of code a program takes, on the high side, or [ErrTooLarge].
func EstimateSize(program *ir.Program) (int, error) {
	const fixedBytes, usualBytes, accessBytes, seekBytes = 512, 48, 160, 320
	bytes := int64(fixedBytes)
	for _, block := range program.Blocks {
		bytes += usualBytes * int64(block.Size()+len(block.Exit.Cases))
		for i := range block.Instrs {
			if op := block.Instrs[i].Op; op == ir.Seek {
				bytes += seekBytes
			} else if op.AccessesMemory() && block.Depth > 0 {
				bytes += accessBytes
			}
		}
	}
	if bytes > maxCodeBytes {
		return 0, ErrTooLarge
	}
	return int(bytes), nil
}

type compiler struct {
	x86.Assembler
	*Target
	program *ir.Program
	blocks  []x86.Label // by ID
	block   *ir.Block   // the current one
	index   int         // of the current instruction in it
	sites   []abi.Site
	calls   []abi.Call
	leave   x86.Label
	end     int32 // of the last block

	// These follow the program.
	stubs []stub
	cold  []func() // each emits the rare path of one instruction
}

// Compile translates a program that has been allocated for a target. The code lies in buffer if it fits there.
func Compile(program *ir.Program, target *Target, buffer []byte) (*abi.Code, error) {
	var loopBytes []int32
	if program.Size() <= maxMeasuredProgram {
		trial, err := compile(program, target, buffer, nil)
		if err != nil {
			return nil, err
		}
		loopBytes = trial.measureLoops()
	}
	c, err := compile(program, target, buffer, loopBytes)
	if err != nil {
		return nil, err
	}
	return &abi.Code{Bytes: c.Finish(), Start: c.Offset(c.blocks[0]), Sites: c.sites, Calls: c.calls}, nil
}

// compile emits the program. If loopBytes is given, it has the size of the loop that starts at each block.
func compile(program *ir.Program, target *Target, buffer []byte, loopBytes []int32) (*compiler, error) {
	c := &compiler{program: program, Target: target, blocks: make([]x86.Label, len(program.Blocks))}
	sites, calls := countSites(program)
	c.sites, c.stubs, c.calls = make([]abi.Site, 0, sites), make([]stub, 0, sites), make([]abi.Call, 0, calls)
	c.Start(buffer, len(program.Blocks)+1)
	c.emitEntry()
	c.emitLeave()

	for id := range c.blocks {
		c.blocks[id] = c.NewLabel()
	}
	isLoopTop := loopTops(program)
	for _, block := range program.Blocks {
		if loopBytes != nil {
			c.alignLoop(loopBytes[block.ID])
		} else if isLoopTop[block.ID] {
			c.Align(loopAlignment)
		}
		c.Bind(c.blocks[block.ID])
		c.block = block
		for i := range block.Instrs {
			c.index = i
			c.instr(&block.Instrs[i])
			if c.Len() > maxCodeBytes {
				return nil, ErrTooLarge
			}
		}
		c.index = len(block.Instrs)
		c.exit(block)
	}
	c.end = c.Len()
	for _, emit := range c.cold {
		emit()
		if c.Len() > maxCodeBytes {
			return nil, ErrTooLarge
		}
	}
	c.emitStubs()
	return c, nil
}

// countSites returns about how many sites and calls a program has. Lists that never grow leave no garbage.
func countSites(program *ir.Program) (sites, calls int) {
	for _, block := range program.Blocks {
		for i := range block.Instrs {
			if op := block.Instrs[i].Op; op.IsObservable() || op == ir.Load {
				sites++
			}
		}
		switch block.Exit.Kind {
		case ir.Call:
			sites, calls = sites+1, calls+1
		case ir.Return, ir.Halt:
			sites++
		}
	}
	return sites + sites/16, calls
}

func (c *compiler) instr(in *ir.Instr) {
	switch in.Op {
	case ir.Move:
		c.move(c.operand(in.Dst), c.operand(in.A))
	case ir.Add, ir.Sub, ir.And:
		c.combine(in)
	case ir.Shift:
		c.shift(in)
	case ir.Mul:
		c.multiply(in)
	case ir.Div, ir.Rem:
		c.divide(in)
	case ir.DivPositive, ir.RemPositive:
		c.divideByPositive(in)
	case ir.Compare:
		c.Set(c.compareAs(in.Type, in.A, in.Cond, in.B), x86.RAX)
		c.extend(ir.U8, c.operand(in.Dst), rax)
	case ir.Select:
		c.choose(in)
	case ir.Wrap:
		c.extend(in.Type, c.operand(in.Dst), c.notConstant(c.operand(in.A), x86.RAX))
	case ir.Peek:
		c.extend(c.program.Tape.Type, c.operand(in.Dst), c.tapeElement(in))
	case ir.Poke, ir.Bump:
		c.writeTape(in)
	case ir.Seek:
		c.seek(in)
	case ir.Reach:
		c.reach(in)
	case ir.Load, ir.Store:
		c.checkedAccess(in)
	case ir.LoadUnchecked, ir.StoreUnchecked:
		c.access(in, c.uncheckedElement(in))
	case ir.Extent:
		c.move(c.operand(in.Dst), memoryWord(in.Ref, abi.Extent))
	case ir.Push:
		c.checkFloor()
		c.Push(c.inRegister(c.operand(in.A), x86.RAX))
	case ir.Pop:
		c.checkCeiling()
		c.Pop(x86.RAX)
		c.Mov(c.operand(in.Dst), rax)
	case ir.Trap:
		c.executeIf(c.compare(in.A, in.Cond, in.B))
	case ir.Invoke:
		c.invoke(in)
	case ir.Owe: // It is for the next instruction's site.
	case ir.Tick:
		c.Op(x86.Sub, x86.R(fuelReg), x86.Imm(in.Steps()))
		c.executeIf(x86.Less)
	}
}

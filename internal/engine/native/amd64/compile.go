// Package amd64 lowers a finished IR program to x86-64 machine code.
//
// The hottest variables, temporaries and cells are each held in one processor register for the whole
// run; the others stay in the frame or in their memory. Calls and returns are the processor's own, on
// the machine's call stack. Whatever is rare is placed after the program, out of the way.
//
//	RAX RCX RDX   scratch, within one instruction
//	RSP           the machine's call stack
//	R12           the origin of the tape, if there is one
//	R13           the origin of memory 0, if there is one
//	R14           fuel
//	R15           the frame
//	the rest      held operands
package amd64

import (
	"errors"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

const (
	tapeReg   = x86.R12
	originReg = x86.R13
	fuelReg   = x86.R14
	frameReg  = x86.R15

	loopAlignment = 16
	maxCodeBytes  = 1 << 30 // Jumps reach 2 GiB.
)

var (
	rax, rcx, rdx = x86.R(x86.RAX), x86.R(x86.RCX), x86.R(x86.RDX)
	rsp, rbp      = x86.R(x86.RSP), x86.R(x86.RBP)
)

var errTooLarge = errors.New("the program is too large for native code")

type compiler struct {
	x86.Assembler
	program *ir.Program
	held    heldOperands
	blocks  []x86.Label // by ID
	sites   []abi.Site
	calls   map[int32]ir.Pos
	cold    []func() // each emits the rare path of one instruction

	leave               x86.Label
	loadCell, storeCell x86.Label
	readByte, writeByte x86.Label
}

// Compile translates a program.
func Compile(program *ir.Program) (*abi.Code, error) {
	c := &compiler{program: program, held: chooseHeld(program), calls: map[int32]ir.Pos{}, blocks: make([]x86.Label, len(program.Blocks))}
	size := program.Size()
	c.Expect(2 * size)
	c.sites = make([]abi.Site, 0, size/2)
	c.emitEntry()
	c.emitLeave()
	c.emitCellRoutines()
	c.emitByteRoutines()

	for id := range c.blocks {
		c.blocks[id] = c.NewLabel()
	}
	isLoopTop := loopTops(program)
	for _, block := range program.Blocks {
		if isLoopTop[block.ID] {
			c.Align(loopAlignment)
		}
		c.Bind(c.blocks[block.ID])
		for i := range block.Instrs {
			if c.instr(&block.Instrs[i]); c.Len() > maxCodeBytes {
				return nil, errTooLarge
			}
		}
		c.exit(block)
	}
	for _, emit := range c.cold {
		if emit(); c.Len() > maxCodeBytes {
			return nil, errTooLarge
		}
	}
	return &abi.Code{Bytes: c.Finish(), Start: c.Offset(c.blocks[0]), Sites: c.sites, Calls: c.calls, HeldCellsEnd: c.held.cellsEnd}, nil
}

// loopTops marks the blocks that are reached from further down.
func loopTops(program *ir.Program) []bool {
	tops := make([]bool, len(program.Blocks))
	for _, block := range program.Blocks {
		for successor := range block.Exit.Successors() {
			if successor.ID <= block.ID && successor.Depth > 0 {
				tops[successor.ID] = true
			}
		}
	}
	return tops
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
	case ir.Compare:
		c.Set(c.compare(in.A, in.Cond, in.B), x86.RAX)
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
	case ir.Load:
		c.load(in)
	case ir.Store:
		c.store(in)
	case ir.Push:
		c.checkFloor(in.Pos)
		c.Push(c.inRegister(c.operand(in.A), x86.RAX))
	case ir.Pop:
		c.checkCeiling(in.Pos)
		c.Pop(x86.RAX)
		c.Mov(c.operand(in.Dst), rax)
	case ir.Trap:
		c.executeIf(c.compare(in.A, in.Cond, in.B), in)
	case ir.Invoke:
		c.invoke(in)
	case ir.Tick:
		c.Op(x86.Sub, x86.R(fuelReg), x86.Imm(1))
		c.executeIf(x86.Less, in)
	}
}

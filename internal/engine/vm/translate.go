package vm

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
)

var opcodes = [...]opcode{
	ir.Move: opMove, ir.Add: opAdd, ir.Sub: opSub, ir.Mul: opMul, ir.Div: opDiv, ir.Rem: opRem,
	ir.And: opAnd, ir.Shift: opShift, ir.Compare: opCompare, ir.Select: opSelect, ir.Wrap: opMask,
	ir.Peek: opPeek, ir.Seek: opSeek, ir.Poke: opPoke, ir.Bump: opBump, ir.Reach: opAdvance,
	ir.Load: opLoad, ir.Store: opStore, ir.Push: opPush, ir.Pop: opPop,
	ir.Trap: opTrap, ir.Invoke: opInvoke,
}

var invokeOpcodes = [...]opcode{
	ir.NoShortcut: opInvoke, ir.ReadsByte: opRead, ir.WritesByte: opWrite,
	ir.ReadsASCII: opInvoke, ir.WritesASCII: opInvoke,
}

// translate emits the first of the instructions, or a few as one, and returns how many it took.
func (l *linker) translate(instrs []ir.Instr) int {
	out, count := l.fuse(instrs)
	if count == 0 {
		out, count = l.plain(&instrs[0]), 1
	}
	last := &instrs[count-1]
	if l.emit(out, origin{instr: last, pos: last.Pos}); last.Op == ir.Select {
		l.emit(instr{a: l.input(last.C), b: l.input(last.D)}, origin{})
	}
	return count
}

func (l *linker) plain(in *ir.Instr) instr {
	out := instr{
		op: opcodes[in.Op], cond: in.Cond, ref: in.Ref, n: int64(in.Offset),
		dst: l.machine.Place(in.Dst), a: l.input(in.A), b: l.input(in.B),
	}
	switch in.Op {
	case ir.Div, ir.Rem:
		if divisor, _ := l.program.ConstValue(in.B); divisor > 0 && bits.OnesCount64(uint64(divisor)) == 1 {
			out.op, out.n = out.op+opDivPower-opDiv, int64(bits.TrailingZeros64(uint64(divisor)))
		}
	case ir.Wrap:
		if out.n = in.Type.Wrap(-1); in.Type == ir.I32 {
			out.op = opWrap32
		}
	case ir.Peek, ir.Poke, ir.Bump:
		out.n -= l.tape.Start
	case ir.Seek:
		out.n -= l.tape.Start
		out.factor, out.addend = int32(*out.b), int32(*out.b**l.input(in.C))
	case ir.Reach:
		out.dst = &l.discard
	case ir.Invoke:
		if out.op = invokeOpcodes[l.program.ShortcutOf(in)]; out.op == opInvoke {
			out.a = l.machine.Place(in.C)
		}
	}
	return out
}

// exit translates the exit of a block, given the ID of the block whose code comes next.
func (l *linker) exit(block *ir.Block, followingID int) {
	exit := &block.Exit
	next := exit.Next
	switch exit.Kind {
	case ir.Jump:
		next = exit.To
	case ir.Branch:
		cond, taken, other := exit.Arrange(followingID)
		l.emitJump(l.branch(cond, exit), exit, taken, nil)
		next = other
	case ir.Call:
		l.emitJump(instr{op: opCall, n: int64(len(l.instrs) + 1)}, exit, exit.To, nil)
	case ir.Switch:
		l.emit(l.choice(block), origin{pos: exit.Pos})
		next = nil
	case ir.Return:
		l.emit(instr{op: opReturn}, origin{pos: exit.Pos})
	case ir.Halt:
		l.emit(instr{op: opHalt}, origin{pos: exit.Pos})
	}
	if next != nil && next.ID != followingID {
		l.emitJump(instr{op: opJump}, exit, next, nil)
	}
}

func (l *linker) emitJump(in instr, exit *ir.Exit, to, otherwise *ir.Block) {
	l.jumps = append(l.jumps, jump{index: len(l.instrs), to: to, otherwise: otherwise})
	l.emit(in, origin{pos: exit.Pos})
}

// maxSparsity bounds the entries in the table of a switch, for each of its cases.
const maxSparsity = 4

// choice translates a switch. Its table holds block IDs until the blocks have their places.
func (l *linker) choice(block *ir.Block) instr {
	exit := &block.Exit
	if count := len(exit.Cases); count == 0 || uint64(exit.Cases[count-1].Value-exit.Cases[0].Value) >= maxSparsity*uint64(count) {
		return instr{op: opSwitch, a: l.input(exit.A), n: int64(block.ID)}
	}
	first, otherwise := exit.Cases[0].Value, int32(exit.Next.ID)
	var table []int32
	for _, arm := range exit.Cases {
		for int64(len(table)) < arm.Value-first {
			table = append(table, otherwise)
		}
		table = append(table, int32(arm.To.ID))
	}
	l.tables = append(l.tables, append(table, otherwise))
	return instr{op: opSwitchDense, a: l.input(exit.A), b: &first, n: int64(len(l.tables) - 1)}
}

// branchOpcodes has opNothing for the conditions that are mirrored instead.
var branchOpcodes = [...]opcode{
	ir.Equal: opIfEqual, ir.NotEqual: opIfNotEqual,
	ir.Less: opIfLess, ir.GreaterEqual: opIfAtLeast,
	ir.Below: opIfBelow, ir.AboveEqual: opIfNotBelow,
	ir.NoBits: opIfNoBits, ir.AnyBits: opIfAnyBits,
}

func (l *linker) branch(cond ir.Cond, exit *ir.Exit) instr {
	a, b := l.input(exit.A), l.input(exit.B)
	if branchOpcodes[cond] == opNothing {
		cond, a, b = cond.Mirrored(), b, a
	}
	return instr{op: branchOpcodes[cond], a: a, b: b}
}

package engine

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/testkit/langtest"
)

const (
	printService ir.Ref = iota
	storeService        // (address, value), in otherMemory
)

const (
	otherMemory ir.Ref = 1 + iota
	sparseMemory
	trustedMemory // of trustedLength elements: the even ones, as oddView has the others
	oddView

	trustedLength = 16
)

const (
	tapeReach   = 200
	seekStrides = 70
)

// generator makes IR programs that are valid, and otherwise as odd as can be.
type generator struct {
	*ir.Builder
	langtest.Random
	registers []ir.Operand
	temps     []ir.Operand // of the current block
	pointer   ir.Operand   // into the tape
	counter   ir.Operand   // changes only in small steps
	routines  [][]*ir.Block
	width     ir.Type      // that most reductions are to
	isNarrow  bool         // every result is reduced to that width before a register gets it
	index     []ir.Operand // the counters of the loops around the current block
	aliases   bool         // whether the cells are also reached by address
}

func generate(r langtest.Random) *ir.Program {
	g := &generator{Builder: ir.NewBuilder(), Random: r, aliases: !r.OneIn(3)}
	g.width, g.isNarrow = g.elementType(), r.OneIn(3)
	g.declare()
	g.Pos = 1
	for range 1 + r.IntN(3) {
		blocks := make([]*ir.Block, 1+r.IntN(8))
		for i := range blocks {
			blocks[i] = g.NewBlock()
		}
		g.routines = append(g.routines, blocks)
	}
	for _, register := range g.registers {
		g.Move(register, g.constant())
	}
	if g.Tape != nil && g.OneIn(2) {
		g.Move(g.pointer, g.Const(0))
		g.tapeAccess()
	}
	for range 3 {
		g.Tick()
		g.Call(g.routines[0][0])
	}
	for _, register := range g.registers[:r.IntN(len(g.registers)+1)] {
		g.print(register)
	}
	for _, blocks := range g.routines {
		for i := range blocks {
			g.block(blocks, i)
		}
	}
	return g.Program
}

func (g *generator) declare() {
	g.pointer, g.counter = g.NewVariable("pointer"), g.NewVariable("counter")
	for i := range langtest.Pick(g.Random, 1, 3, 12, 70) {
		g.registers = append(g.registers, g.NewVariable(fmt.Sprint("v", i)))
	}
	g.Cells = langtest.Pick(g.Random, 0, 2, 12)
	for i := range g.Cells {
		g.registers = append(g.registers, ir.CellAt(i))
	}
	g.Memories = []ir.Memory{
		ir.CellMemory: {Name: "cells", Reserved: int64(g.Cells) + langtest.Pick[int64](g.Random, 0, 40)},
		otherMemory:   {Name: "other", Reserved: langtest.Pick[int64](g.Random, 4, 40)},
		sparseMemory:  {Name: "sparse", Reserved: int64(g.Cells)},
		trustedMemory: {Name: "even", Reserved: trustedLength, IsTrusted: true, IsPrivate: true},
		oddView:       {Name: "odd", ViewOf: trustedMemory, Type: ir.I32, IsTrusted: true},
	}
	switch half := int64(g.Cells / 2); g.IntN(4) {
	case 0:
		g.Arrays = ir.Range{Start: half / 2, End: half + 1}
	case 1, 2:
		g.Arrays = ir.Range{Start: half + 1, End: math.MaxInt64}
		g.Memories[sparseMemory].Sparse = &ir.Sparse{NonZero: map[int64]bool{half: g.OneIn(2)}, InArrays: g.OneIn(2)}
	}
	if !g.OneIn(4) {
		g.Tape = &ir.Tape{Type: g.elementType(), Reserved: langtest.Pick[int64](g.Random, 0, 100), Margin: tapeReach + 4*seekStrides, Pointer: g.pointer, IsPrivate: g.OneIn(2)}
	}
	g.Faults = []ir.Fault{{Name: "trap", BoundsCells: g.OneIn(4), Explain: func(a, b, c int64) (string, string) { return fmt.Sprint("trap ", a, b, c), "" }}}
	g.Services = []ir.Service{
		printService: ir.PrintNumber,
		storeService: {Name: "store", WritesMemory: true, Run: func(rt ir.Runtime, address, value int64) (int64, error) {
			return 0, rt.Storage(otherMemory).Store(address, value)
		}},
	}
}

func (g *generator) elementType() ir.Type {
	return langtest.Pick(g.Random, ir.I64, ir.I32, ir.U32, ir.U16, ir.U8)
}

func (g *generator) cond() ir.Cond { return ir.Cond(g.IntN(int(ir.AnyBits) + 1)) }

func (g *generator) constant() ir.Operand {
	switch g.IntN(8) {
	case 0:
		return g.Const(langtest.Pick[int64](g.Random, math.MinInt64, math.MaxInt64, math.MinInt32, math.MaxInt32, math.MaxUint32, 127, 128, -129))
	case 1:
		return g.Const(langtest.Pick[int64](g.Random, 1, -1) << g.IntN(64))
	case 2:
		return g.Const(int64(g.Uint64()) >> g.IntN(64))
	}
	return g.Const(g.Int64N(14) - 3)
}

func (g *generator) register() ir.Operand {
	if g.OneIn(2) {
		return g.registers[g.IntN(min(3, len(g.registers)))]
	}
	return langtest.Pick(g.Random, g.registers...)
}

func (g *generator) operand() ir.Operand {
	switch {
	case len(g.temps) > 0 && g.OneIn(3):
		return g.temps[len(g.temps)-1]
	case len(g.temps) > 0 && g.OneIn(3):
		return langtest.Pick(g.Random, g.temps...)
	case len(g.index) > 0 && g.OneIn(4):
		return langtest.Pick(g.Random, g.index...)
	case g.OneIn(3):
		return g.constant()
	}
	return g.register()
}

func (g *generator) assign(in ir.Instr) {
	if g.OneIn(2) {
		g.temps = append(g.temps, g.Value(in))
		return
	}
	if g.isNarrow {
		in = ir.Instr{Op: ir.Wrap, Type: g.width, A: g.Value(in)}
	}
	in.Dst = g.register()
	g.Emit(in)
}

func (g *generator) print(value ir.Operand) {
	g.Emit(ir.Instr{Op: ir.Invoke, Ref: printService, A: value})
}

func (g *generator) block(routine []*ir.Block, index int) {
	g.Block, g.temps = routine[index], nil
	for g.OneIn(4) {
		g.loop()
	}
	g.instrs(langtest.Pick(g.Random, 0, 1, 2, 3, 8, 20))
	g.Pos++
	g.exit(routine, index)
}

func (g *generator) instrs(count int) {
	isPure := g.OneIn(3)
	for range count {
		switch g.Pos++; {
		case isPure || g.OneIn(2):
			g.arithmetic()
		case g.Tape != nil && g.OneIn(2):
			g.tapeAccess()
		case g.OneIn(4):
			g.count()
		default:
			g.effect()
		}
	}
}

func (g *generator) arithmetic() {
	if g.OneIn(6) {
		g.idiom()
		return
	}
	in := ir.Instr{A: g.operand(), B: g.operand()}
	switch in.Op = ir.Op(g.IntN(int(ir.Wrap) + 1)); in.Op {
	case ir.Move:
		in.B = ir.None
	case ir.Wrap:
		in.B, in.Type = ir.None, langtest.Pick(g.Random, g.width, g.width, g.elementType())
	case ir.Shift:
		in.B = g.Const(g.Int64N(64))
	case ir.Compare:
		in.Cond = g.cond()
	case ir.Select:
		in.Cond, in.C, in.D = g.cond(), g.operand(), g.operand()
	case ir.Div, ir.Rem:
		if !g.OneIn(3) {
			in.B = langtest.Pick(g.Random, g.constant(), g.Const(2), g.Const(8))
		}
	}
	g.assign(in)
}

func (g *generator) effect() {
	memory := g.memory()
	switch offset := langtest.Pick[int32](g.Random, 0, 0, 1, -1, 1000); g.IntN(10) {
	case 8:
		g.sparseAccess()
	case 9:
		g.trustedAccess()
	case 0, 1:
		g.assign(ir.Instr{Op: ir.Load, Ref: memory, A: g.address(), Offset: offset})
	case 2, 3:
		g.Store(memory, g.address(), offset, g.operand())
	case 4:
		g.TrapIf(g.operand(), langtest.Pick(g.Random, ir.Equal, ir.Equal, ir.Equal, g.cond()), g.constant(), 0, g.operand())
	case 5:
		service := langtest.Pick(g.Random, printService, storeService)
		g.Emit(ir.Instr{Op: ir.Invoke, Ref: service, A: g.address(), B: g.operand(), C: langtest.Pick(g.Random, ir.None, g.operand())})
	default:
		g.print(g.operand())
	}
}

func (g *generator) count() {
	switch g.IntN(6) {
	case 0:
		g.Move(g.counter, g.Const(g.Int64N(5)))
	case 1, 2:
		g.TrapIf(g.counter, ir.Less, g.Const(g.Int64N(4)-2), 0, ir.None)
	default:
		g.Increase(g.counter, langtest.Pick[int64](g.Random, 1, 1, 2, -1, -2))
	}
}

func (g *generator) memory() ir.Ref {
	if g.aliases {
		return langtest.Pick(g.Random, ir.CellMemory, otherMemory)
	}
	return otherMemory
}

func (g *generator) sparseAccess() {
	address := langtest.Pick(g.Random, g.Const(g.Int64N(8)), g.address())
	if g.OneIn(2) {
		g.assign(ir.Instr{Op: ir.Load, Ref: sparseMemory, A: address})
	} else {
		g.Store(sparseMemory, address, 0, langtest.Pick(g.Random, g.Const(0), g.operand()))
	}
}

func (g *generator) trustedAccess() {
	even := g.Binary(ir.And, g.operand(), g.Const(trustedLength-2))
	switch g.IntN(4) {
	case 0:
		g.assign(ir.Instr{Op: ir.Load, Ref: trustedMemory, A: even})
	case 1:
		g.assign(ir.Instr{Op: ir.Load, Ref: oddView, A: even, Offset: 1})
	case 2:
		g.Store(trustedMemory, even, 0, g.operand())
	default:
		g.Store(oddView, even, 1, g.Wrap(ir.I32, g.operand()))
	}
}

func (g *generator) address() ir.Operand {
	if len(g.index) > 0 && !g.OneIn(4) {
		return g.linear()
	}
	if g.OneIn(2) {
		return g.Binary(ir.Add, g.Binary(ir.And, g.operand(), g.Const(15)), g.Const(langtest.Pick[int64](g.Random, 0, 12)))
	}
	return g.operand()
}

func (g *generator) tapeAccess() {
	in := ir.Instr{A: g.pointer, Offset: langtest.Pick[int32](g.Random, 0, 0, 1, -1, 2, tapeReach, -tapeReach)}
	stride := langtest.Pick[int64](g.Random, 1, 1, 2, 3, 9, seekStrides) * langtest.Pick[int64](g.Random, 1, -1)
	switch g.IntN(6) {
	case 0, 1:
		in.Op = ir.Peek
		if g.assign(in); g.OneIn(3) {
			g.Poke(in.A, in.Offset, g.Const(0))
		}
		return
	case 2, 3:
		in.Op, in.B = langtest.Pick(g.Random, ir.Poke, ir.Bump), g.operand()
		for g.OneIn(2) {
			in.B = g.Binary(langtest.Pick(g.Random, ir.Mul, ir.Add), in.B, g.constant())
			g.temps = append(g.temps, in.B)
		}
		g.Emit(in)
		return
	case 4:
		turns := 1 + g.Int64N(3*seekStrides/max(stride, -stride))
		if g.OneIn(2) {
			turns = 1 << (bits.Len64(uint64(turns)) - 1)
		}
		in.Op, in.Dst, in.B, in.C = ir.Seek, g.pointer, g.Const(stride), g.Const(turns)
		g.Emit(in)
	case 5:
		g.Increase(g.pointer, stride)
	}
	side := ir.Greater
	if stride < 0 {
		side = ir.Less
	}
	g.Emit(ir.Instr{Op: ir.Reach, Cond: side, A: g.pointer})
}

func (g *generator) exit(routine []*ir.Block, index int) {
	// Only a block that has counted a step may lead back, or into another routine.
	targets := routine[index+1:]
	if len(targets) == 0 && !g.OneIn(4) {
		g.End(ir.Exit{Kind: ir.Return})
		return
	}
	if len(targets) == 0 || g.OneIn(4) {
		g.Tick()
		targets = langtest.Pick(g.Random, routine, routine, routine, langtest.Pick(g.Random, g.routines...))
	}
	target := func() *ir.Block { return langtest.Pick(g.Random, targets[:min(len(targets), 2+g.IntN(6))]...) }
	switch g.IntN(10) {
	case 0:
		g.End(ir.Exit{Kind: ir.Return})
	case 1, 2:
		g.Jump(target())
	case 3:
		tested := langtest.Pick(g.Random, g.operand(), g.Binary(ir.Add, g.Binary(ir.And, g.operand(), g.Const(3)), g.Const(-2)))
		exit, spacing := ir.Exit{Kind: ir.Switch, A: tested, Next: target()}, langtest.Pick[int64](g.Random, 1, 2, 7, 1<<40)
		for i := range g.Int64N(9) {
			exit.Cases = append(exit.Cases, ir.Case{Value: (i - 2) * spacing, To: target()})
		}
		g.End(exit)
	case 4, 5:
		g.call()
		g.Jump(target())
	case 6, 7:
		// Tests against zero are what the VM fuses, and what lets two arms share an exit.
		tested := g.operand()
		if g.Tape != nil && g.OneIn(3) {
			tested = g.Peek(g.pointer, 0)
		}
		g.Branch(tested, langtest.Pick(g.Random, ir.NotEqual, ir.NotEqual, ir.Equal), g.Const(0), target(), target())
	default:
		g.Branch(g.operand(), g.cond(), langtest.Pick(g.Random, g.Const(0), g.operand()), target(), target())
	}
}

func (g *generator) call() {
	saves := g.OneIn(3)
	if g.Tick(); saves {
		g.Emit(ir.Instr{Op: ir.Push, A: g.operand()})
	}
	if g.Call(langtest.Pick(g.Random, g.routines...)[0]); saves {
		g.Emit(ir.Instr{Op: ir.Pop, Dst: g.register()})
	}
}

package engine

import (
	"math"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/testkit/langtest"
)

// Random jumps seldom make what the loop optimisations look for. This file adds counted loops and the idioms
// of the front ends, with bounds and addresses that are sometimes just wrong.

const maxLoopNesting = 3

// goOnIn makes block the current one. Temporaries do not last into it.
func (g *generator) goOnIn(block *ir.Block) { g.Block, g.temps = block, nil }

// smallish returns a value that is mostly near zero, and that the optimiser may or may not know.
func (g *generator) smallish() ir.Operand {
	switch g.IntN(8) {
	case 0:
		return g.operand()
	case 1, 2, 3:
		unknown := g.Load(otherMemory, g.Const(g.Int64N(4)), 0)
		return g.Binary(ir.Add, unknown, g.Const(g.Int64N(30)-2))
	}
	return g.Const(g.Int64N(30) - 2)
}

func (g *generator) loop() {
	index, bound, stride, twin := g.NewVariable("i"), g.NewVariable("n"), g.NewVariable("stride"), g.NewVariable("twin")
	step := langtest.Pick[int64](g.Random, 1, 1, 1, -1, -1, 2, -3)
	if g.Move(stride, g.Const(step)); g.OneIn(6) {
		g.Move(stride, g.smallish())
	}
	low, high := langtest.Pick(g.Random, g.Const(0), g.smallish()), g.smallish()
	cond := langtest.Pick(g.Random, ir.Less, ir.Less, ir.LessEqual, ir.NotEqual, ir.Below)
	if g.OneIn(20) {
		edge := g.Const(langtest.Pick[int64](g.Random, math.MaxInt64, math.MaxInt32, 1<<60) - 20)
		low, high = g.Binary(ir.Add, low, edge), g.Binary(ir.Add, high, edge)
	}
	if step < 0 {
		low, high, cond = high, low, cond.Mirrored()
	}
	g.Move(index, low)
	g.Move(bound, high)
	g.Move(twin, g.Binary(ir.Add, index, langtest.Pick(g.Random, g.Const(1), g.smallish())))

	header, body, after := g.NewBlock(), g.NewBlock(), g.NewBlock()
	testsFirst := g.OneIn(2)
	g.Jump(header)
	if g.goOnIn(header); testsFirst {
		g.Branch(index, cond, bound, body, after)
	} else {
		g.Jump(body)
	}
	g.goOnIn(body)
	g.index = append(g.index, index, index, twin)
	g.loopBody(after)
	g.index = g.index[:len(g.index)-3]

	next := g.Binary(ir.Add, index, stride)
	if g.OneIn(4) {
		next = g.Wrap(g.width, next)
	}
	g.Move(index, next)
	g.Increase(twin, langtest.Pick(g.Random, step, step, 5, -1))
	if g.Tick(); testsFirst {
		g.Jump(header)
	} else {
		g.Branch(index, cond, bound, header, after)
	}
	g.goOnIn(after)
}

func (g *generator) loopBody(after *ir.Block) {
	if g.OneIn(8) {
		g.loopThenSwitch(after)
	}
	for range 1 + g.IntN(4) {
		switch g.Pos++; g.IntN(12) {
		case 11:
			g.boundedStep()
		case 10:
			guard := langtest.Pick(g.Random, g.Load(otherMemory, g.Const(1), 0), g.register())
			g.Emit(ir.Instr{Op: ir.Invoke, Ref: storeService, A: g.linear(), B: g.operand(), C: guard})
		case 0:
			if len(g.index) < 3*maxLoopNesting {
				g.loop()
			}
		case 1:
			arm, rest := g.NewBlock(), g.NewBlock()
			if g.OneIn(3) {
				difference := g.Wrap(g.width, g.Binary(langtest.Pick(g.Random, ir.Sub, ir.Add), g.linear(), g.operand()))
				g.Branch(difference, langtest.Pick(g.Random, ir.Equal, ir.NotEqual), g.Const(g.Int64N(2)), arm, rest)
			} else {
				g.Branch(g.operand(), g.cond(), g.operand(), arm, rest)
			}
			g.goOnIn(arm)
			g.instrs(1 + g.IntN(3))
			g.Jump(langtest.Pick(g.Random, rest, rest, after))
			g.goOnIn(rest)
		case 2:
			cond := langtest.Pick(g.Random, ir.AboveEqual, ir.AboveEqual, ir.Less, ir.Equal)
			limit := langtest.Pick(g.Random, g.Const(0), g.Const(40), g.register())
			g.TrapIf(langtest.Pick(g.Random, g.linear(), g.register()), cond, limit, 0, ir.None)
		case 3:
			limit := langtest.Pick(g.Random, g.Const(25), g.register())
			g.print(g.Value(ir.Instr{Op: ir.Select, A: g.linear(), Cond: ir.Below, B: limit, C: g.operand(), D: g.Const(0)}))
		case 4, 5:
			g.Store(g.memory(), g.linear(), 0, g.operand())
		case 6:
			g.print(g.Load(g.memory(), g.linear(), langtest.Pick[int32](g.Random, 0, 1, -1)))
		default:
			g.instrs(1 + g.IntN(4))
		}
	}
}

// loopThenSwitch puts a loop of one block on the way to a switch, as in an interpreter that skips blanks.
func (g *generator) loopThenSwitch(after *ir.Block) {
	left, skip, dispatch, arm, rest := g.NewVariable("left"), g.NewBlock(), g.NewBlock(), g.NewBlock(), g.NewBlock()
	g.Move(left, g.Binary(ir.And, g.operand(), g.Const(7)))
	g.Jump(skip)
	g.goOnIn(skip)
	g.Tick()
	g.Increase(left, -1)
	g.Branch(left, ir.Greater, g.Const(0), skip, dispatch)
	g.goOnIn(dispatch)
	g.End(ir.Exit{Kind: ir.Switch, A: g.linear(), Cases: []ir.Case{{Value: 1, To: arm}, {Value: 9, To: after}}, Next: rest})
	g.goOnIn(arm)
	g.instrs(1)
	g.Jump(rest)
	g.goOnIn(rest)
}

// boundedStep merges a constant with a sum that a test keeps from wrapping, so that it needs no reduction.
func (g *generator) boundedStep() {
	x, y, arm, rest := g.register(), g.NewVariable("y"), g.NewBlock(), g.NewBlock()
	_, highest := g.width.Bounds()
	g.Move(x, g.Wrap(g.width, g.Binary(ir.Mul, x, g.Const(123456789))))
	g.Move(y, g.Const(0))
	g.Branch(x, ir.Less, g.Const(highest/10*9), arm, rest)
	g.goOnIn(arm)
	g.print(g.Const(1))
	g.Move(y, g.Wrap(g.width, g.Binary(ir.Add, x, g.Const(1))))
	g.Jump(rest)
	g.goOnIn(rest)
	g.print(y)
}

// linear returns a value that moves with one of the loops' counters.
func (g *generator) linear() ir.Operand {
	value := g.index[len(g.index)-1-g.IntN(min(len(g.index), 4))]
	for g.OneIn(2) {
		switch g.IntN(5) {
		case 0:
			value = g.Binary(ir.Mul, value, g.Const(g.Int64N(6)-2))
		case 1:
			value = g.Binary(ir.Sub, g.Const(40), value)
		case 2:
			value = g.Binary(ir.Add, value, g.register())
		default:
			value = g.Binary(ir.Add, value, g.Const(g.Int64N(16)-1))
		}
	}
	return value
}

// idiom emits narrow arithmetic or a remainder, as a front end spells them.
func (g *generator) idiom() {
	x := g.register()
	switch g.IntN(4) {
	case 0:
		dividend, divisor := g.Wrap(g.width, x), langtest.Pick(g.Random, g.constant(), g.Binary(ir.Add, g.Wrap(ir.U8, g.operand()), g.Const(1)))
		g.assign(ir.Instr{Op: ir.Sub, A: dividend, B: g.Binary(ir.Mul, g.Binary(ir.Div, dividend, divisor), divisor)})
	case 1:
		g.assign(ir.Instr{Op: langtest.Pick(g.Random, ir.Div, ir.Rem), A: g.Wrap(g.width, x), B: g.constant()})
	default:
		g.Move(x, g.Wrap(g.width, g.Binary(langtest.Pick(g.Random, ir.Add, ir.Mul, ir.Sub), x, g.operand())))
	}
}

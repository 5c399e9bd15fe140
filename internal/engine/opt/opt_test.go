package opt

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// That no pass changes what a program does is the business of package engine's property test. These tests
// show that each pass does what it is for.

// sketch is a program under construction, with two variables whose values are not known.
type sketch struct {
	*ir.Builder
	x, y ir.Operand
}

func (s sketch) print(value ir.Operand) { s.Emit(ir.Instr{Op: ir.Invoke, A: value}) }

func (s sketch) compute(dst ir.Operand, op ir.Op, a ir.Operand, b int64) {
	s.Emit(ir.Instr{Op: op, Dst: dst, A: a, B: s.Const(b)})
}

// in fills a new block, and returns it.
func (s sketch) in(fill func()) *ir.Block {
	outer := s.Block
	block := s.NewBlock()
	s.Block = block
	fill()
	s.Block = outer
	return block
}

func (s sketch) ret() { s.End(ir.Exit{Kind: ir.Return}) }

func expect(t *testing.T, pass func(*ir.Program), draw func(sketch), want string) {
	t.Helper()
	b := ir.NewBuilder()
	b.Services, b.Faults = []ir.Service{{Name: "print"}}, []ir.Fault{{Name: "fault"}}
	b.Memories = []ir.Memory{{Name: "m"}}
	draw(sketch{Builder: b, x: b.NewVariable("x"), y: b.NewVariable("y")})
	pass(b.Program)
	flow.DropUnreachable(b.Program)
	if got := strings.NewReplacer(":\n    ", ": ", "\n    ", "; ", "\n", " | ").Replace(strings.TrimSpace(b.Program.String())); got != want {
		t.Errorf("\ngot  %s\nwant %s", got, want)
	}
}

func TestThreadingSkipsATestOfAKnownValue(t *testing.T) {
	expect(t, threadJumps, func(s sketch) {
		one, other := s.in(func() { s.print(s.x) }), s.in(func() { s.print(s.y) })
		s.Move(s.x, s.Const(1))
		s.Jump(s.in(func() { s.Branch(s.x, ir.Equal, s.Const(1), one, other) }))
	}, "b0: x = 1; jump b1 | b1: print(x); halt")
}

func TestSimplificationJoinsAChain(t *testing.T) {
	expect(t, simplifyCFG, func(s sketch) {
		s.print(s.x)
		s.Jump(s.in(func() { s.Jump(s.in(func() { s.print(s.y) })) }))
	}, "b0: print(x); print(y); halt")
}

func TestFoldingComputesWhatIsKnown(t *testing.T) {
	expect(t, foldBlocks, func(s sketch) {
		s.Move(s.x, s.Const(6))
		s.TrapIf(s.x, ir.Equal, s.Const(0), 0, ir.None)
		s.Store(0, s.y, 0, s.Binary(ir.Mul, s.x, s.Const(7)))
		s.print(s.Load(0, s.y, 0))
	}, "b0: x = 6; t0 = 42; m[y] = 42; t1 = 42; print(42); halt")
}

func TestFoldingForgetsWhatAStoreMayHaveHit(t *testing.T) {
	expect(t, foldBlocks, func(s sketch) {
		s.Store(0, s.x, 0, s.Const(1))
		s.Store(0, s.y, 0, s.Const(2))
		s.print(s.Load(0, s.x, 0))
	}, "b0: m[x] = 1; m[y] = 2; t0 = m[x]; print(t0); halt")
}

func TestFoldingSumsIncrements(t *testing.T) {
	expect(t, foldBlocks, func(s sketch) {
		s.compute(s.x, ir.Add, s.y, 5)
		s.compute(s.x, ir.Sub, s.x, 2)
	}, "b0: x = y + 3; halt")
}

func TestFoldingSeesATestOfBits(t *testing.T) {
	expect(t, func(p *ir.Program) { foldBlocks(p); eliminateDeadCode(p) }, func(s sketch) {
		rounded := s.Binary(ir.Mul, s.Binary(ir.Div, s.x, s.Const(4)), s.Const(4))
		s.print(s.Compare(rounded, ir.Equal, s.x))
	}, "b0: t2 = x lacks 3; print(t2); halt")
}

func TestDeadCodeEliminationDropsWhatIsNeverRead(t *testing.T) {
	draw := func(s sketch) {
		s.Move(s.x, s.Const(1))
		s.Move(s.y, s.Const(2))
		s.Jump(s.in(func() { s.print(s.y) }))
	}
	expect(t, eliminateDeadCode, draw, "b0: y = 2; jump b1 | b1: print(y); halt")
}

func TestStackDepthAnalysisFollowsACounterThroughACall(t *testing.T) {
	expect(t, removeUnderflowChecks, func(s sketch) {
		s.Move(s.x, s.Const(1))
		s.Call(s.in(func() { s.TrapIf(s.x, ir.Less, s.Const(1), 0, ir.None); s.Increase(s.x, 1); s.ret() }))
		s.TrapIf(s.x, ir.Less, s.Const(2), 0, ir.None)
		s.TrapIf(s.x, ir.Less, s.Const(3), 0, ir.None)
	}, "b0: x = 1; call b1 then b2 | b1: x = x + 1; return | b2: trap fault if x < 3; halt")
}

func TestStackDepthAnalysisKeepsTheTrapOfALoopThatCountsDown(t *testing.T) {
	expect(t, removeUnderflowChecks, func(s sketch) {
		s.Move(s.x, s.Const(100))
		s.Jump(s.in(func() { s.TrapIf(s.x, ir.Less, s.Const(1), 0, ir.None); s.Increase(s.x, -1); s.Tick(); s.Jump(s.Block) }))
	}, "b0: x = 100; jump b1 | b1: trap fault if x < 1; x = x + -1; tick; jump b1")
}

func TestInliningCopiesOnlyIntoLoops(t *testing.T) {
	expect(t, func(p *ir.Program) { inlineCalls(p); simplifyCFG(p) }, func(s sketch) {
		routine := s.in(func() { s.print(s.x); s.ret() })
		s.Call(routine)
		s.Jump(s.in(func() {
			top := s.Block
			s.Tick()
			s.Call(routine)
			s.Jump(top)
		}))
	}, "b0: call b1 then b2 | b1: print(x); return | b2: tick; print(x); jump b2")
}

func TestIfConversionChoosesBetweenShortArms(t *testing.T) {
	diamond := func(op ir.Op) func(sketch) {
		return func(s sketch) {
			join := s.in(func() { s.print(s.x) })
			s.Branch(s.y, ir.Less, s.Const(0),
				s.in(func() { s.compute(s.x, op, s.x, 3); s.Jump(join) }),
				s.in(func() { s.compute(s.x, ir.Add, s.x, 1); s.Jump(join) }))
		}
	}
	expect(t, convertIfs, diamond(ir.Mul), "b0: t0 = x * 3; t1 = x + 1; t2 = t0 if y < 0 else t1; x = t2; print(x); halt")
	expect(t, convertIfs, diamond(ir.Div), "b0: if y < 0 then b1 else b3 | b1: x = x / 3; jump b2 | b2: print(x); halt | b3: x = x + 1; jump b2")
}

func whileLoop(s sketch) {
	test, done := s.NewBlock(), s.in(func() { s.print(s.x) })
	body := s.in(func() { s.Increase(s.x, 1); s.Tick(); s.Jump(test) })
	s.Jump(test)
	s.Block = test
	s.Branch(s.x, ir.GreaterEqual, s.y, done, body)
}

func TestRotationTestsAtTheBottom(t *testing.T) {
	expect(t, rotateLoops, whileLoop, "b0: if x >= y then b1 else b2 | b1: print(x); halt | b2: x = x + 1; tick; if x >= y then b1 else b2")
}

func TestLayoutKeepsALoopTogether(t *testing.T) {
	b := ir.NewBuilder()
	whileLoop(sketch{Builder: b, x: b.NewVariable("x"), y: b.NewVariable("y")})
	layOut(b.Program)
	for id, want := range []int32{0, 1, 1, 0} {
		if got := b.Blocks[id].Depth; got != want {
			t.Errorf("block %d has depth %d, want %d", id, got, want)
		}
	}
}

func TestTickMergingStopsAtWhatCanBeObserved(t *testing.T) {
	expect(t, mergeTicks, func(s sketch) {
		s.Tick()
		s.Increase(s.x, 1)
		s.Tick()
		s.print(s.x)
		s.Tick()
	}, "b0: tick 2; x = x + 1; print(x); tick; halt")
}

func TestRunStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Run(ctx, ir.NewBuilder().Program, Shared); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

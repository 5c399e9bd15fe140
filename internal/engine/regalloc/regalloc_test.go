package regalloc

import (
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/ssa"
	"github.com/esorun/esorun/internal/testkit/irtest"
)

// Four places have 256 parallel moves, among them every chain, fan and cycle.
func TestSequenceHasTheEffectOfParallelMoves(t *testing.T) {
	const places = 4
	for choice := range 1 << (2 * places) {
		var moves []move
		var want [places]int
		for to := range want {
			if want[to] = choice >> (2 * to) % places; want[to] != to {
				moves = append(moves, move{to: ir.TempAt(to), from: ir.TempAt(want[to])})
			}
		}
		instrs, got := sequence(slices.Clone(moves), ir.TempAt(places), 0, nil), []int{0, 1, 2, 3, -1}
		for _, in := range instrs {
			got[in.Dst.Index()] = got[in.A.Index()]
		}
		// Each cycle takes one move more.
		if !slices.Equal(got[:places], want[:]) || len(instrs) > len(moves)+len(moves)/2 {
			t.Errorf("got %v in %d moves, want %v", got, len(instrs), want)
		}
	}
}

func TestPoolTempsReusesEachAfterItsLastRead(t *testing.T) {
	p := irtest.Parse("t0 = x + 1; t1 = y + 2; t2 = t0 * t1; print(t2); jump b1 | t3 = read(); if t3 < x then b2 else b2 | halt")
	p.Pinned = []ir.Operand{irtest.Operand(p, "x")}
	PoolTemps(p)
	const want = "b0: t1 = t0 + 1; t2 = y + 2; t1 = t1 * t2; print(t1); jump b1 | b1: t1 = read(); if t1 < t0 then b2 else b2 | b2: halt"
	if got := irtest.OneLine(p.String()); got != want || p.Temps != 3 {
		t.Errorf("\ngot  %s, with %d temporaries\nwant %s", got, p.Temps, want)
	}
}

func allocated(t *testing.T, text string, registers int) *ir.Program {
	t.Helper()
	p := irtest.Parse(text)
	m := ssa.Extract(p, flow.EstimateDepths(p))
	if err := m.Optimise(t.Context()); err != nil {
		t.Fatal(err)
	}
	Allocate(m, registers)
	if err := p.Verify(true); err != nil {
		t.Fatal(err)
	}
	flow.DropUnreachable(p)
	flow.EstimateDepths(p)
	return p
}

// costInLoops counts the moves in loops, and the operands there that lie in memory.
func costInLoops(p *ir.Program, registers int) (moves, inMemory int) {
	for _, block := range p.Blocks {
		if block.Depth == 0 {
			continue
		}
		for _, in := range block.Instrs {
			if in.Op == ir.Move {
				moves++
			}
			for _, operand := range []ir.Operand{in.Dst, in.A, in.B} {
				if operand.Kind() == ir.Variable || operand.Kind() == ir.Temp && operand.Index() >= registers {
					inMemory++
				}
			}
		}
	}
	return moves, inMemory
}

// printed runs a program of arithmetic, branches and calls, in which read gives 1, 2, 3 and so on.
func printed(p *ir.Program) (output []int64) {
	registers, reads := map[ir.Operand]int64{}, int64(0)
	value := func(operand ir.Operand) int64 {
		constant, _ := p.ConstValue(operand)
		return constant + registers[operand]
	}
	var calls []*ir.Block
	for block := p.Blocks[0]; block != nil && len(output) < 100; {
		for _, in := range block.Instrs {
			switch {
			case in.Op.IsPure():
				registers[in.Dst] = in.Eval(value(in.A), value(in.B))
			case in.Dst != ir.None:
				reads++
				registers[in.Dst] = reads
			default:
				output = append(output, value(in.A)) // A tick counts too, so that a wrong loop ends.
			}
		}
		exit := &block.Exit
		switch block = exit.To; exit.Kind {
		case ir.Branch:
			block = exit.Choose(value(exit.A), value(exit.B))
		case ir.Call:
			calls = append(calls, exit.Next)
		case ir.Return:
			block, calls = calls[len(calls)-1], calls[:len(calls)-1]
		}
	}
	return output
}

const (
	readAll  = "a = read(); b = read(); c = read(); d = read(); n = read(); jump b1 | tick; "
	printAll = "n = n + -1; if n > 0 then b1 else b2 | print(a); print(b); print(c); print(d); halt"

	mixing = readAll + "a = a + b; b = b + c; c = c + d; d = d + a; " + printAll
)

func TestAllocationKeepsValuesUnderAnyPressure(t *testing.T) {
	for name, text := range map[string]string{
		"mixing":        mixing,
		"rotating":      readAll + "x = a; a = b; b = c; c = d; d = x; " + printAll,
		"across a call": readAll + "a = a + d; call b3 then b4 | print(a); print(b); print(c); halt | b = b * a; c = d; return | d = d + b; " + strings.Split(printAll, "|")[0],
	} {
		want := printed(irtest.Parse(text))
		for registers := 1; registers <= 9; registers++ {
			if p := allocated(t, text, registers); !slices.Equal(printed(p), want) {
				t.Errorf("%s, in %d registers: got %v, want %v, from\n%v", name, registers, printed(p), want, p)
			}
		}
	}
}

func TestALoopSpillsOnlyWhatDoesNotFit(t *testing.T) {
	for registers, wantsSpill := range map[int]bool{4: true, 5: false} {
		p := allocated(t, mixing, registers)
		if moves, inMemory := costInLoops(p, registers); moves > 0 || inMemory > 0 != wantsSpill {
			t.Errorf("in %d registers, the loop has %d moves and %d operands in memory:\n%v", registers, moves, inMemory, p)
		}
	}
}

func TestALoopDoesNotPayForValuesThatPassThrough(t *testing.T) {
	p := allocated(t, readAll+"a = a * n; "+printAll, 2)
	if moves, inMemory := costInLoops(p, 2); moves+inMemory > 0 {
		t.Errorf("the loop has %d moves and %d operands in memory:\n%v", moves, inMemory, p)
	}
}

package opt

import (
	"math/bits"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Bounds on Speculate. Beyond them, computing both arms costs more than a wrong guess now and then.
const (
	maxArmInstrs = 5
	maxSelects   = 2
)

// Speculate replaces a branch between two short calculations with both of them and a [ir.Select]. A
// processor that cannot guess the branch loses some twenty cycles on each wrong guess.
func Speculate(p *ir.Program) {
	entries := countEntries(p)
	var choice ir.Operand
	for _, block := range p.Blocks {
		fork := block.Exit
		if fork.Kind != ir.Branch || max(fork.To.ID, fork.Next.ID) >= len(entries) || min(entries[fork.To.ID], entries[fork.Next.ID]) != 1 || fork.To == block || fork.Next == block {
			continue
		}
		s := speculation{Builder: ir.Builder{Program: p, Block: block, Pos: fork.Pos}, fork: fork, choice: &choice}
		if s.read() {
			s.rewrite()
		}
	}
}

// arm is one side of a branch: pure instructions, perhaps a tick, and an exit.
type arm struct {
	instrs []ir.Instr
	tick   *ir.Instr
	exit   ir.Exit

	assigned, values []ir.Operand // once it has been emitted, what stands for each register
}

type speculation struct {
	ir.Builder
	fork     ir.Exit
	arms     [2]arm
	assigned []ir.Operand // by either arm, less temporaries
	choice   *ir.Operand  // a variable for which arm it was, if one has been needed
}

// read reports whether the branch qualifies.
func (s *speculation) read() bool {
	then, otherwise := &s.arms[0], &s.arms[1]
	if !s.readArm(then, s.fork.To) {
		return false
	}
	if then.exit.Kind == ir.Jump && then.exit.To == s.fork.Next {
		otherwise.exit = then.exit
	} else if !s.readArm(otherwise, s.fork.Next) {
		return false
	}
	a, b := &then.exit, &otherwise.exit
	rejoin := a.Kind == b.Kind && (a.Kind == ir.Jump && a.To == b.To ||
		a.Kind == ir.Branch && a.Cond == b.Cond && a.B == b.B && !a.B.IsRegister() && (a.To == b.To || a.Next == b.Next))
	return rejoin && (then.tick == nil) == (otherwise.tick == nil) && len(s.assigned) > 0 && len(s.assigned) <= maxSelects
}

func (s *speculation) readArm(a *arm, block *ir.Block) bool {
	a.instrs, a.exit = block.Instrs, block.Exit
	if last := len(a.instrs) - 1; last >= 0 && a.instrs[last].Op == ir.Tick {
		a.instrs, a.tick = a.instrs[:last], &a.instrs[last]
	}
	if len(a.instrs) > maxArmInstrs {
		return false
	}
	for _, in := range a.instrs {
		divisor, _ := s.ConstValue(in.B)
		if !in.Op.IsPure() || (in.Op == ir.Div || in.Op == ir.Rem) && bits.OnesCount64(uint64(divisor)) != 1 {
			return false
		}
		if in.Dst.Kind() != ir.Temp && !slices.Contains(s.assigned, in.Dst) {
			s.assigned = append(s.assigned, in.Dst)
		}
	}
	return true
}

func (a *arm) valueOf(operand ir.Operand) ir.Operand {
	for i, register := range slices.Backward(a.assigned) {
		if register == operand {
			return a.values[i]
		}
	}
	return operand
}

func (s *speculation) rewrite() {
	for i := range s.arms {
		a := &s.arms[i]
		for _, in := range a.instrs {
			for _, input := range in.Inputs() {
				*input = a.valueOf(*input)
			}
			a.assigned, a.values = append(a.assigned, in.Dst), append(a.values, s.Value(in))
		}
	}
	exit := s.joinExits()

	// All are chosen before any is assigned, since the choice may rest on one of them.
	values := make([]ir.Operand, len(s.assigned))
	for i, register := range s.assigned {
		values[i] = s.choose(register, register)
	}
	for i, register := range s.assigned {
		s.Move(register, values[i])
	}
	if tick := s.arms[0].tick; tick != nil {
		s.Block.Instrs = append(s.Block.Instrs, *tick)
	}
	s.Block.Exit = exit
}

func (s *speculation) choose(then, otherwise ir.Operand) ir.Operand {
	return s.Value(ir.Instr{Op: ir.Select, Cond: s.fork.Cond, A: s.fork.A, B: s.fork.B, C: s.arms[0].valueOf(then), D: s.arms[1].valueOf(otherwise)})
}

// joinExits returns one exit for both arms. Where they go different ways, it asks again which arm it was.
func (s *speculation) joinExits() ir.Exit {
	exit, other := s.arms[0].exit, s.arms[1].exit
	if exit.Kind == ir.Branch && (exit.A != other.A || exit.A.Kind() == ir.Temp) {
		exit.A = s.choose(exit.A, other.A)
	}
	for i := range exit.EdgeCount() {
		if then, otherwise := *exit.Edge(i), *other.Edge(i); then != otherwise {
			if *s.choice == ir.None {
				*s.choice = s.NewVariable("arm")
			}
			s.Emit(ir.Instr{Op: ir.Compare, Dst: *s.choice, Cond: s.fork.Cond, A: s.fork.A, B: s.fork.B})
			again := s.NewBlock()
			again.Exit = ir.Exit{Kind: ir.Branch, Cond: ir.NotEqual, A: *s.choice, To: then, Next: otherwise, Pos: s.Pos}
			*exit.Edge(i) = again
		}
	}
	return exit
}

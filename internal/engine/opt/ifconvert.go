package opt

import (
	"math/bits"
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// If-conversion replaces a branch between two short calculations with both of them and an [ir.Select]. A
// processor that cannot predict the branch loses some twenty cycles on each wrong guess.
//
//	if y < 0 then (x = x * 3) else (x = x + 1)   =>   t0 = x * 3; t1 = x + 1; x = t0 if y < 0 else t1

// Bounds on if-conversion. Beyond them, computing both arms costs more than a wrong guess now and then.
const (
	maxArmInstrs = 5
	maxSelects   = 2
)

// convertIfs also takes arms that end in a tick each, which then becomes the first arm's.
func convertIfs(p *ir.Program) { convertIfsWith(p, true) }

func convertIfsWith(p *ir.Program, takesTicks bool) {
	entries := flow.CountEntries(p)
	var choice ir.Operand
	hasChanged := false
	for _, block := range p.Blocks {
		fork := &block.Exit
		if fork.Kind != ir.Branch || max(fork.To.ID, fork.Next.ID) >= len(entries) || min(entries[fork.To.ID], entries[fork.Next.ID]) != 1 || fork.To == block || fork.Next == block {
			continue
		}
		d := diamond{Builder: ir.Builder{Program: p, Block: block, Pos: fork.Pos}, fork: *fork, choice: &choice}
		if next := &fork.Next.Exit; next.Kind == ir.Jump && next.To == fork.To { // Only the second arm may be missing.
			d.fork.Cond, d.fork.To, d.fork.Next = fork.Cond.Negated(), fork.Next, fork.To
		}
		if d.read() && (takesTicks || d.arms[0].tick == nil) {
			d.rewrite()
			hasChanged = true
			p.Remark("if-conversion")
		}
	}
	if hasChanged {
		simplifyCFG(p)
	}
}

// arm is one side of a branch: pure instructions, perhaps a tick, and an exit.
type arm struct {
	instrs []ir.Instr
	tick   *ir.Instr
	exit   ir.Exit

	assigned, values []ir.Operand // once it has been emitted, what stands for each register
}

// diamond is a branch with its two arms.
type diamond struct {
	ir.Builder
	fork     ir.Exit
	arms     [2]arm
	assigned []ir.Operand // by either arm, less temporaries
	choice   *ir.Operand  // a variable for which arm it was, if one has been needed
}

// read reports whether the branch qualifies.
func (d *diamond) read() bool {
	then, otherwise := &d.arms[0], &d.arms[1]
	if !d.readArm(then, d.fork.To) {
		return false
	}
	if then.exit.Kind == ir.Jump && then.exit.To == d.fork.Next {
		otherwise.exit = then.exit
	} else if !d.readArm(otherwise, d.fork.Next) {
		return false
	}
	a, b := &then.exit, &otherwise.exit
	rejoin := a.Kind == b.Kind && (a.Kind == ir.Jump && a.To == b.To ||
		a.Kind == ir.Branch && a.Cond == b.Cond && a.B == b.B && !a.B.IsRegister() && (a.To == b.To || a.Next == b.Next))
	return rejoin && (then.tick == nil) == (otherwise.tick == nil) && len(d.assigned) > 0 && len(d.assigned) <= maxSelects
}

func (d *diamond) readArm(a *arm, block *ir.Block) bool {
	a.instrs, a.exit = block.Instrs, block.Exit
	if last := len(a.instrs) - 1; last >= 0 && a.instrs[last].Op == ir.Tick {
		a.instrs, a.tick = a.instrs[:last], &a.instrs[last]
	}
	if len(a.instrs) > maxArmInstrs {
		return false
	}
	for _, in := range a.instrs {
		divisor, _ := d.ConstValue(in.B)
		if !in.Op.IsPure() || (in.Op == ir.Div || in.Op == ir.Rem) && bits.OnesCount64(uint64(divisor)) != 1 {
			return false
		}
		if in.Dst.Kind() != ir.Temp && !slices.Contains(d.assigned, in.Dst) {
			d.assigned = append(d.assigned, in.Dst)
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

func (d *diamond) rewrite() {
	for i := range d.arms {
		a := &d.arms[i]
		for _, in := range a.instrs {
			for _, input := range in.Inputs() {
				*input = a.valueOf(*input)
			}
			a.assigned, a.values = append(a.assigned, in.Dst), append(a.values, d.Value(in))
		}
	}
	exit := d.joinExits()

	// All are chosen before any is assigned, since the choice may rest on one of them.
	values := make([]ir.Operand, len(d.assigned))
	for i, register := range d.assigned {
		values[i] = d.choose(register, register)
	}
	for i, register := range d.assigned {
		d.Move(register, values[i])
	}
	if tick := d.arms[0].tick; tick != nil {
		d.Block.Instrs = append(d.Block.Instrs, *tick)
	}
	d.Block.Exit = exit
}

func (d *diamond) choose(then, otherwise ir.Operand) ir.Operand {
	return d.Value(ir.Instr{Op: ir.Select, Cond: d.fork.Cond, A: d.fork.A, B: d.fork.B, C: d.arms[0].valueOf(then), D: d.arms[1].valueOf(otherwise)})
}

// joinExits returns one exit for both arms. Where they go different ways, it asks again which arm it was.
func (d *diamond) joinExits() ir.Exit {
	exit, other := d.arms[0].exit, d.arms[1].exit
	if exit.Kind == ir.Branch && (exit.A != other.A || exit.A.Kind() == ir.Temp) {
		exit.A = d.choose(exit.A, other.A)
	}
	for i := range exit.EdgeCount() {
		if then, otherwise := *exit.Edge(i), *other.Edge(i); then != otherwise {
			if *d.choice == ir.None {
				*d.choice = d.NewVariable("arm")
			}
			d.Emit(ir.Instr{Op: ir.Compare, Dst: *d.choice, Cond: d.fork.Cond, A: d.fork.A, B: d.fork.B})
			again := d.NewBlock()
			again.Exit = ir.Exit{Kind: ir.Branch, Cond: ir.NotEqual, A: *d.choice, To: then, Next: otherwise, Pos: d.Pos}
			*exit.Edge(i) = again
		}
	}
	return exit
}

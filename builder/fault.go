package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// maxDeclared bounds the faults, the functions and the memories of a program, with those of this package.
const maxDeclared = 200

// FaultSpec describes a runtime error of the language. It needs a Message or Explain.
type FaultSpec struct {
	Name          string // for listings
	Message, Hint string // as in an [sdk.Diagnostic]

	// Explain, if set, words them instead, from the operands of [Builder.FailIf].
	Explain func(x, y, detail int64) (message, hint string)

	// Blame, if set, returns the offset that the error points at, where one test stands for several
	// instructions from the offset first on.
	Blame func(first int, x, y, detail int64) int
}

// Fault is a declared error.
type Fault struct {
	owner *Builder
	ref   ir.Ref
}

// NewFault declares a kind of error. A program may have about 200, so what differs from one place to the next
// belongs in the detail of [Builder.FailIf].
func (b *Builder) NewFault(spec FaultSpec) Fault {
	b.checkOpen()
	switch {
	case spec.Message == "" && spec.Explain == nil:
		refuse("it has neither a Message nor Explain")
	case len(b.program.Faults) == maxDeclared:
		refuse("the program has %d faults already", maxDeclared)
	}
	fault := ir.PlainFault(spec.Name, spec.Message, spec.Hint)
	if spec.Explain != nil {
		fault.Explain = func(x, y, detail int64) (message, hint string) {
			if err := guarded(func() error { message, hint = spec.Explain(x, y, detail); return nil }); err != nil {
				message = err.Error()
			}
			return message, hint
		}
	}
	if spec.Blame != nil {
		fault.Blame = func(first ir.Pos, x, y, detail int64) ir.Pos {
			return ir.Pos(min(max(spec.Blame(int(first), x, y, detail), 0), len(b.source.text)))
		}
	}
	b.program.Faults = append(b.program.Faults, fault)
	return Fault{owner: b, ref: ir.Ref(len(b.program.Faults) - 1)}
}

// builtinFault returns a fault of this package's own, which is declared at its first use.
func (b *Builder) builtinFault(spec FaultSpec) Fault {
	b.checkOpen()
	spec.Name = "builder." + spec.Name
	if i := slices.IndexFunc(b.program.Faults, func(fault ir.Fault) bool { return fault.Name == spec.Name }); i >= 0 {
		return Fault{owner: b, ref: ir.Ref(i)}
	}
	return b.NewFault(spec)
}

// bound is the latest test of whether a value lies from 0 below another.
type bound struct {
	value ir.Operand
	fault ir.Ref
}

// FailIf ends the run with an error if x cond y. It may have one detail, for [FaultSpec.Explain].
func (b *Builder) FailIf(x Value, cond Cond, y Value, fault Fault, detail ...Value) {
	in := ir.Instr{Op: ir.Trap, Cond: cond.lower(), A: b.use(x), B: b.use(y), Ref: fault.ref}
	b.checkOwns(fault.owner, "fault")
	if len(detail) > 1 {
		refuse("it takes at most one detail")
	}
	for _, value := range detail {
		in.C = b.use(value)
	}
	if cond == AboveEqual {
		b.lastBound = bound{value: in.A, fault: in.Ref}
	}
	b.emit(in)
}

// Fail ends the run with an error, as [Builder.FailIf] does with an x and a y of 0.
func (b *Builder) Fail(fault Fault, detail ...Value) {
	b.FailIf(b.Const(0), Equal, b.Const(0), fault, detail...)
}

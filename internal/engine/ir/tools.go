package ir

import "math"

// StepService is the Ref in what [Builder.Step] emits. It names no service, and only a traced run knows it.
const StepService Ref = math.MaxUint8

// Step marks the start of the source's instruction at Pos, in a program that is compiled for a debugger.
// All that the debugger shows must be up to date there. Nesting counts the loops around the instruction
// that "next" runs to their end.
func (b *Builder) Step(nesting int) {
	b.Emit(Instr{Op: Invoke, Ref: StepService, Offset: int32(nesting)})
}

// IsStep reports whether [Builder.Step] has emitted the instruction. Its Offset is then the nesting.
func (in *Instr) IsStep() bool { return in.Op == Invoke && in.Ref == StepService }

// VariableAt returns the variable with that index in [Program.Variables].
func VariableAt(index int) Operand { return operand(Variable, index) }

package ir

import "math"

// StepService is the Ref in what [Builder.Step] emits. The engine puts a service of its own in its place.
const StepService Ref = math.MaxUint8

// Step marks the start of the source's instruction at Pos, in a program that is compiled for a debugger.
// All that the debugger shows must be up to date there. Nesting counts the loops around the instruction
// that "next" runs to their end.
func (b *Builder) Step(nesting int) {
	b.Emit(Instr{Op: Invoke, Ref: StepService, A: b.Const(int64(b.Pos)), B: b.Const(int64(nesting))})
}

// VariableAt returns the variable with that index in [Program.Variables].
func VariableAt(index int) Operand { return operand(Variable, index) }

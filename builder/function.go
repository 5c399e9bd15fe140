package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
)

// FunctionSpec describes a [Function].
type FunctionSpec struct {
	Name string // for listings

	// Run gets the operands of [Builder.Invoke], with 0 for each that is left out. Several runs may call it at
	// once, and the debugger runs a program again to go back, so all that it changes belongs in the machine.
	// An error ends the run and points at the instruction; an [*sdk.Error] keeps its kind, hint and exit code.
	Run func(m Machine, x, y int64) (int64, error)

	HasResult bool
	Writes    []Memory // it may read any memory that has no cells, but changes only these
	UsesTape  bool
}

// Function is Go code that a program can invoke. That takes as long as dozens of instructions, so it is for
// what is rare or intricate, such as reading a number.
type Function struct {
	owner     *Builder
	ref       ir.Ref
	hasResult bool
}

// NewFunction declares a function. A program may have about 200.
func (b *Builder) NewFunction(spec FunctionSpec) Function {
	b.checkOpen()
	switch {
	case spec.Run == nil:
		refuse("Run is nil")
	case spec.UsesTape && b.tape == nil:
		refuse("no tape has been declared")
	case spec.UsesTape:
		b.program.Tape.IsPrivate = false
	}
	spec.Writes = slices.Clone(spec.Writes)
	for _, memory := range spec.Writes {
		if b.checkOwns(memory.owner, "memory"); memory.hasCells() {
			refuse("a function cannot reach a memory that has cells")
		}
		memory.declared().IsPrivate = false
	}
	run := func(rt ir.Runtime, x, y int64) (result int64, err error) {
		defer catch(&err)
		return spec.Run(Machine{owner: b, run: rt.(*machine.Machine), function: &spec}, x, y)
	}
	// One that only reads the tape counts as a writer too, which keeps every store on its own side.
	service := ir.Service{Name: spec.Name, Run: run, WritesMemory: spec.UsesTape || len(spec.Writes) > 0}
	return Function{owner: b, ref: b.addService(service), hasResult: spec.HasResult}
}

func (b *Builder) addService(service ir.Service) ir.Ref {
	if len(b.program.Services) == maxDeclared {
		refuse("the program has %d functions already", maxDeclared)
	}
	b.program.Services = append(b.program.Services, service)
	return ir.Ref(len(b.program.Services) - 1)
}

// Invoke runs a function on at most two operands. It returns the zero Value for one that has no result.
func (b *Builder) Invoke(function Function, operands ...Value) Value {
	in := b.invocation(function, operands)
	if function.hasResult {
		return b.result(ir.I64, in)
	}
	b.emit(in)
	return Value{}
}

// InvokeIf runs a function unless the guard is 0, and drops any result. Unlike a jump, it keeps results valid.
func (b *Builder) InvokeIf(guard Value, function Function, operands ...Value) {
	in := b.invocation(function, operands)
	in.C = b.use(guard)
	b.emit(in)
}

func (b *Builder) invocation(function Function, operands []Value) ir.Instr {
	b.checkOwns(function.owner, "function")
	if len(operands) > 2 {
		refuse("a function takes at most two operands")
	}
	in := ir.Instr{Op: ir.Invoke, Ref: function.ref}
	for i, operand := range operands {
		*in.Inputs()[i] = b.use(operand)
	}
	return in
}

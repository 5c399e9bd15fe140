package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/sdk"
)

// Builder receives one program from a front end. A [Language] makes it, and it must not be copied.
type Builder struct {
	// StrayReturn is what [Builder.Return] raises when no call is in progress. If it is not set, the run ends there.
	StrayReturn Fault

	// HidesCalls leaves the calls in progress out of a runtime error. Those of a program that uses
	// [Builder.Keep] are always left out.
	HidesCalls bool

	// IsPreoptimised says that the front end has already combined the values of its loops, and keeps few in
	// variables. The optimiser then spends less time on them.
	IsPreoptimised bool

	promises
	self    *Builder // differs in a copy
	purpose Purpose
	program *ir.Program
	code    *ir.Builder // nil once the build has ended; its Block is nil where no code can be reached
	epoch   int32       // counts the places at which results expire
	graph   graph
	keeping int // how many calls of Keep are in progress
	hasKept bool

	variables map[string]Value
	stacks    []*Stack
	tape      *Tape
	lastBound bound
	layout    []declaration

	source   source
	world    world
	displays []Display
	warnings []sdk.Diagnostic
	next     NextEntry
}

// promises is an alias, so that the embedded field is not exported.
type promises = engine.Promises

// Purpose is what a program is built for. Most front ends need not ask.
type Purpose int

// The purposes. For the last two, the code runs as it is given. So a front end that simplifies a program
// should then leave the machine, before each [Builder.Instruction], in the state that the user expects.
const (
	ForRun      Purpose = iota // also for a check and a listing
	ForREPL                    // an entry, which goes on with the variables, memories, stacks and tape of the last
	ForDebugger                // also for --trace
)

func newBuilder(purpose Purpose, program sdk.Source, args []string) *Builder {
	code := ir.NewBuilder()
	b := &Builder{
		promises: engine.NewPromises(code.Program), purpose: purpose, program: code.Program, code: code, epoch: 1,
		graph: graph{nodes: []node{{isPlaced: true}}}, variables: map[string]Value{},
		source: source{name: program.Name, text: program.Text, sourceMap: plainSource{program}, program: code.Program}, world: world{args: args},
	}
	b.self = b
	return b
}

// Purpose returns what the program is built for.
func (b *Builder) Purpose() Purpose { return b.purpose }

// Warn adds a diagnostic for `esorun check`.
func (b *Builder) Warn(warning sdk.Diagnostic) {
	b.checkOpen()
	if len(b.warnings) < sdk.MaxDiagnostics {
		b.warnings = append(b.warnings, warning)
	}
}

// current returns the IR's builder, ready for an instruction.
func (b *Builder) current() *ir.Builder {
	b.checkOpen()
	if b.code.Block == nil {
		b.enter(b.newBlock())
	}
	return b.code
}

func (b *Builder) emit(in ir.Instr) { b.current().Emit(in) }

// result emits an instruction whose value lies in a type.
func (b *Builder) result(t ir.Type, in ir.Instr) Value {
	return Value{owner: b, operand: b.current().Value(in), epoch: b.epoch, typ: t}
}

// finish completes the program, and ends the build.
func (b *Builder) finish() {
	if b.code.Block != nil {
		b.Halt()
	}
	b.checkLabels()
	b.graph.addMissingTicks(b.program)
	if b.StrayReturn != (Fault{}) {
		if b.StrayReturn.owner != b {
			panic(abort{misuse("builder.Builder.StrayReturn", "the fault belongs to another build")})
		}
		fault := b.program.Faults[b.StrayReturn.ref]
		b.program.StrayReturn = &fault
	}
	b.program.TracesCalls, b.program.IsPreoptimised = !b.HidesCalls && !b.hasKept, b.IsPreoptimised
	b.source.sortInstructions()
}

// prepend puts instructions before all others. No label leads to the first block.
func (b *Builder) prepend(instrs ...ir.Instr) {
	first := b.program.Reopen(0)
	first.Instrs = slices.Concat(instrs, first.Instrs)
}

// run lets a front end build a program, and then addStart give it its first state. The error of a misuse has
// the position that it was made at.
func (b *Builder) run(frontEnd func() error, addStart func()) error {
	defer func() { b.code, b.graph = nil, graph{} }()
	var own error
	misused := guarded(func() error {
		if own = frontEnd(); own == nil {
			b.finish()
			addStart()
		}
		return nil
	})
	if err, isMisused := misused.(*sdk.Error); isMisused {
		isAboutArguments := err.Kind == sdk.UsageError
		if first := &err.Diagnostics[0]; first.Position == (sdk.Position{}) && !isAboutArguments {
			first.Position, _ = b.source.locate(b.code.Pos)
		}
		return err
	}
	return own
}

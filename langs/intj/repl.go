package intj

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/library"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

// OpenSession starts a REPL, whose entries share the stack, the bindings and the modules. They may bind a
// name again.
func (Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	settings, err := settingsOf(program)
	if err != nil {
		return nil, err
	}
	heap := value.NewHeap(env.Limits)
	compiler := compile.New(heap, compile.Config{Program: program, Builtins: library.Declarations(), Interactive: true})
	machine := vm.New(heap, compiler.Program(), library.Builtins())
	machine.Arguments = env.Args
	return &repl{settings: settings, program: program, env: env, compiler: compiler, machine: machine}, nil
}

// repl adds each entry to one program as a module, and runs it on one machine.
type repl struct {
	settings
	program  sdk.Program // without a source
	env      sdk.Env
	compiler *compile.Compiler
	machine  *vm.Machine
}

func (*repl) Greeting() sdk.Greeting { return sdk.Greeting{} }

func (r *repl) Enter(ctx context.Context, entry sdk.Source, input io.Reader, output io.Writer) error {
	r.env.Input, r.env.Output = input, output
	r.machine.World = world.NewSystem(ctx, r.env, r.permissions)
	r.machine.Steps = 0 // Each entry has the whole limit.

	var modules []*compile.Module
	failure := interruptibly(ctx, r.machine.Heap, func() (failure *sdk.Error) {
		modules, failure = r.compiler.Add(entry)
		return failure
	})
	if failure == nil {
		failure = r.runModule(ctx, r.machine, modules[0])
	}
	if failure == nil {
		return nil
	}
	_, failure.Unfinished = errors.AsType[syntax.Unfinished](failure)
	return failure
}

// EnterWith lets `args` give these arguments until the entry ends.
func (r *repl) EnterWith(ctx context.Context, entry sdk.Source, args []string, input io.Reader, output io.Writer) error {
	r.machine.Arguments = args
	defer func() { r.machine.Arguments = r.env.Args }()
	return r.Enter(ctx, entry, input, output)
}

// AnalyseEntry puts the names of earlier entries between the library, which is the first scope, and the entry's own.
func (r *repl) AnalyseEntry(ctx context.Context, entry sdk.Source) (sdk.Analysis, error) {
	program := r.program
	program.Source = entry
	analysis, err := Language{}.Analyse(ctx, program)
	if err == nil {
		earlier := sdk.Scope{Symbols: r.compiler.Symbols(), Offered: []sdk.Span{{End: len(entry.Text)}}}
		analysis.Scopes = slices.Insert(analysis.Scopes, 1, earlier)
	}
	return analysis, err
}

// State returns the stack, and the names that the entries have bound.
func (r *repl) State() (state sdk.State) {
	_ = value.Catch(func() { state = r.state() }) // Even reading can reach the memory limit, and then there is nothing to show.
	return state
}

func (r *repl) state() sdk.State {
	values := r.machine.Stack()
	state := stateOf(values, r.machine.In(r.compiler.Scope()).Bindings(), stackName)
	stack := state[0].Slots
	for i, slot := range stack {
		if text := detail(values[slot.Index]); text != slot.Value {
			stack[i].Detail = text
		}
	}
	return state
}

// Package session joins the stages of INTJ: load, scope, compile and vm.
//
// A session takes one entry after another and keeps its stack, bindings and modules between them. A program
// is a session of one entry.
package session

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/json5"
	"github.com/esorun/esorun/langs/intj/internal/library"
	"github.com/esorun/esorun/langs/intj/internal/load"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/scope"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

// Config sets up a session.
type Config struct {
	Program sdk.Program // decides what imports may read
	Env     sdk.Env     // gives the arguments and the limits; input and output belong to the world
	Files   load.Memo

	Interactive bool // an entry may bind a name again
	PrintStack  bool // after each entry that ends well
	Mode        compile.Mode

	// Debugger is called before each word, if Mode is [compile.Stepping].
	Debugger func(vm.Stop)
}

// Session is a machine with all that feeds it.
type Session struct {
	config   Config
	loader   *load.Loader
	resolver *scope.Resolver
	compiler *compile.Compiler
	machine  *vm.Machine
	library  *library.Library

	compileTime, runTime time.Duration
}

// New returns a session that has run nothing.
func New(config Config) *Session {
	heap := value.NewHeap(meter.New(config.Env.Limits))
	s := &Session{config: config, machine: vm.New(heap)}
	s.library = library.New(s.machine, config.Env)

	var builtins []vm.Builtin
	for _, group := range s.library.Groups() {
		builtins = append(builtins, group.Builtins...)
	}
	signatures, bindings := make([]code.Builtin, len(builtins)), make([]*scope.Binding, len(builtins))
	for i, b := range builtins {
		signatures[i] = b.Builtin
		bindings[i] = &scope.Binding{Name: b.Name, Storage: scope.Builtin, Slot: int32(i), GivesWay: b.GivesWay, Doc: b.Usage() + "\n" + b.Help}
	}
	isStepping := config.Mode == compile.Stepping
	s.loader = load.New(config.Program, config.Files, heap, syntax.Options{KeepBrackets: isStepping})
	s.resolver = scope.NewResolver(heap.Meter, bindings, scope.Options{Interactive: config.Interactive, ShareAll: isStepping})
	s.compiler = compile.New(heap.Meter, signatures, config.Mode)
	s.machine.Link(s.compiler.Program, builtins)
	s.machine.Debugger = config.Debugger
	return s
}

// Run runs an entry in a world, and flushes its output. After an error the session can take the next one.
func (s *Session) Run(ctx context.Context, outside world.World, entry sdk.Source) error {
	s.library.World = outside
	err := s.watched(ctx, func() *sdk.Error {
		began := time.Now()
		modules, err := s.compile(entry)
		if s.compileTime += time.Since(began); err != nil {
			return err
		}
		began = time.Now()
		err = s.machine.Run(modules[0].Index)
		s.runTime += time.Since(began)
		if s.config.PrintStack && (err == nil || err.Kind == sdk.Exited) {
			s.machine.Uncounted(s.library.PrintStack)
		}
		return err
	})
	if flushErr := outside.Flush(); flushErr != nil && (err == nil || err.Kind == sdk.Exited) {
		return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%w", flushErr)
	}
	return asError(err)
}

// IsUnfinished reports whether the error of an entry only says that it needs more text.
func IsUnfinished(err error) bool {
	_, ok := errors.AsType[json5.Unfinished](err)
	return ok
}

// UnlessCleanExit returns the error of a program, for which `exit 0` is none.
func UnlessCleanExit(err error) error {
	if exit, ok := errors.AsType[*sdk.Error](err); ok && exit.Kind == sdk.Exited && exit.Code == 0 {
		return nil
	}
	return err
}

// ResetSteps gives the next entry the whole step limit.
func (s *Session) ResetSteps() { s.machine.Steps = 0 }

// Steps returns how many steps the entries have taken.
func (s *Session) Steps() int64 { return s.machine.Steps }

// Stats measures the entries so far.
func (s *Session) Stats() sdk.Stats {
	return sdk.Stats{Steps: s.Steps(), CompileTime: s.compileTime, RunTime: s.runTime, PeakMemory: s.machine.Heap.PeakMemory()}
}

// Stack returns the values on the stack, the top last.
func (s *Session) Stack() []value.Value { return s.machine.Stack() }

// Bindings yields the names that the entries have bound, the latest first.
func (s *Session) Bindings() iter.Seq2[string, value.Value] {
	return s.machine.Bindings(s.resolver.Top)
}

// watched does work while the output is flushed and ctx is heeded.
func (s *Session) watched(ctx context.Context, work func() *sdk.Error) (err *sdk.Error) {
	defer s.machine.Watch(func() {
		if ctx.Err() != nil {
			fault.Fatal(sdk.Stopped, "stopped: %w", context.Cause(ctx)).Raise()
		}
		s.library.Flush()
	})()
	if failure := fault.Catch(func() { err = work() }); failure != nil {
		return failure.Err
	}
	return err
}

// compile adds an entry to the program. It returns its module, followed by those that it first imports.
func (s *Session) compile(entry sdk.Source) (modules []*scope.Module, err *sdk.Error) {
	s.machine.Uncounted(func() {
		var sources []*load.Module
		if sources, err = s.loader.Load(entry); err != nil {
			return
		}
		place := &s.resolver.Place
		failure := fault.Catch(func() {
			modules = s.resolver.Resolve(sources)
			place = &s.compiler.Place
			for _, module := range modules {
				s.compiler.Add(module)
			}
		})
		if s.compiler.Program.Globals = s.resolver.Globals; failure != nil {
			s.loader.Undo()
			if err = failure.Err; *place != nil {
				failure.At((*place).Position())
			}
		}
	})
	return modules, err
}

// asError keeps a nil pointer from becoming an error that is not nil.
func asError(err *sdk.Error) error {
	if err == nil {
		return nil
	}
	return err
}

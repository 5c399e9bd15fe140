package intj

import (
	"context"
	"sync"
	"time"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/library"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

// executable is a program that has been compiled with its imports.
//
// A run changes the program's constants, since an array literal at the top level is the array itself and
// every value has caches. So a run either copies them to a heap of its own, which leaves the executable as
// it was, or takes them over, which spares a large JSON document the copy.
type executable struct {
	settings
	compiler *compile.Compiler
	modules  []*compile.Module // the program's own first
	heap     *value.Heap       // holds the constants
}

// build compiles a program, and charges its code to the memory limit of limits.
func build(ctx context.Context, program sdk.Program, mode compile.Mode, limits sdk.Limits) (*executable, error) {
	settings, err := settingsOf(program)
	if err != nil {
		return nil, err
	}
	e := &executable{settings: settings, heap: value.NewHeap(limits)}
	e.compiler = compile.New(e.heap, compile.Config{Program: program, Builtins: library.Declarations(), Mode: mode})
	failure := interruptibly(ctx, e.heap, func() (failure *sdk.Error) {
		e.modules, failure = e.compiler.Add(program.Source)
		return failure
	})
	if failure != nil {
		return nil, failure
	}
	return e, nil
}

// takeOver returns a machine that uses the executable up. It has the limits that build was given.
func (e *executable) takeOver() *vm.Machine {
	return vm.New(e.heap, e.compiler.Program(), library.Builtins())
}

// instantiate returns a machine with its own copy of the constants. Several goroutines may call it at once.
func (e *executable) instantiate(ctx context.Context, limits sdk.Limits) (*vm.Machine, error) {
	heap, program := value.NewHeap(limits), *e.compiler.Program()
	failure := interruptibly(ctx, heap, func() *sdk.Error {
		program.Constants = heap.Inherit(e.heap, program.Constants)
		return nil
	})
	if failure != nil {
		return nil, failure
	}
	return vm.New(heap, &program, library.Builtins()), nil
}

// run runs the program on a new machine. Outside gives it its input and output, and env the rest.
func (e *executable) run(ctx context.Context, m *vm.Machine, env sdk.Env, outside world.World) (sdk.Stats, error) {
	m.World, m.Arguments = outside, env.Args
	began := time.Now()
	failure := e.runModule(ctx, m, e.modules[0])
	stats := sdk.Stats{Steps: m.Steps, RunTime: time.Since(began), PeakMemory: m.PeakMemory()}
	if failure == nil || failure.Kind == sdk.Exited && failure.Code == 0 {
		return stats, nil
	}
	return stats, failure
}

// compiled is an executable as an [sdk.Compiled].
type compiled struct {
	inUse      sync.RWMutex
	executable *executable // nil once it is closed
}

func (c *compiled) Run(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
	c.inUse.RLock()
	defer c.inUse.RUnlock()
	e := c.executable
	if e == nil {
		return sdk.Stats{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the compiled program is closed")
	}
	m, err := e.instantiate(ctx, env.Limits)
	if err != nil {
		return sdk.Stats{}, err
	}
	return e.run(ctx, m, env, world.NewSystem(ctx, env, e.permissions))
}

func (c *compiled) Close() {
	c.inUse.Lock()
	defer c.inUse.Unlock()
	c.executable = nil
}

package intj

import (
	"context"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/library"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

// settings are what a program's options decide about its runs.
type settings struct {
	printStack  bool
	seed        int64 // negative if there is none
	permissions world.Permissions
}

func settingsOf(program sdk.Program) (settings, error) {
	program, err := Language{}.Describe().Complete(program)
	return settings{
		printStack: program.Options[printStackOption].Bool(),
		seed:       program.Options[seedOption].Int(),
		permissions: world.Permissions{
			Read:    program.Options[world.AllowRead].Bool(),
			Write:   program.Options[world.AllowWrite].Bool(),
			Env:     program.Options[world.AllowEnv].Bool(),
			Hosts:   program.Options[world.AllowNet].List(),
			Sandbox: program.Sandbox,
			VetFile: program.VetFile,
		},
	}, err
}

// runModule runs a program or an entry of a REPL, and flushes its output both now and then and at the end.
func (s settings) runModule(ctx context.Context, m *vm.Machine, module *compile.Module) *sdk.Error {
	if s.seed >= 0 {
		m.Seed(uint64(s.seed))
	}
	poll := func() {
		raiseIfDone(ctx)
		library.Flush(m)
		m.PollStretch()
	}
	failure := polling(m.Heap, poll, func() *sdk.Error {
		failure := m.Run(module.Index)
		if s.printStack && endedWell(failure) {
			m.Uncounted(func() { library.PrintStack(m) })
		}
		return failure
	})
	if err := m.World.Flush(); err != nil && endedWell(failure) {
		return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%w", err)
	}
	return failure
}

// endedWell reports whether a run reached its end or called exit.
func endedWell(failure *sdk.Error) bool { return failure == nil || failure.Kind == sdk.Exited }

// interruptibly does work on a heap, and abandons it soon after ctx ends.
func interruptibly(ctx context.Context, heap *value.Heap, work func() *sdk.Error) *sdk.Error {
	return polling(heap, func() { raiseIfDone(ctx) }, work)
}

// polling does work while the heap's meter calls poll. It returns the error of work, or the fault that ended it.
func polling(heap *value.Heap, poll func(), work func() *sdk.Error) (failure *sdk.Error) {
	stop := heap.StartPolling(poll)
	defer stop()
	if fault := value.Catch(func() { failure = work() }); fault != nil {
		return fault.Err
	}
	return failure
}

func raiseIfDone(ctx context.Context) {
	if ctx.Err() != nil {
		value.Fatalf(sdk.Stopped, "stopped: %w", context.Cause(ctx)).Raise()
	}
}

package engine

import (
	"context"
	"sync"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

// Compiled is an [sdk.Compiled].
type Compiled struct {
	// Arguments, if it is set, turns those of a run into the first elements of its tape. Otherwise they are ignored.
	Arguments func([]string) ([]int64, error)

	code   code
	locate Locator

	runs     sync.RWMutex // each run holds it for reading
	isClosed bool
}

// Compile optimises a program, in place, for an engine. Its error is an [*sdk.Error].
func Compile(ctx context.Context, program *ir.Program, choice sdk.Engine, locate Locator) (*Compiled, error) {
	built, err := build(ctx, program, choice, optimised)
	if err != nil {
		return nil, err
	}
	return &Compiled{code: built, locate: locate}, nil
}

// Run runs the program on a new machine.
func (c *Compiled) Run(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
	return c.WhileOpen(func() (stats sdk.Stats, err error) {
		var arguments []int64
		if c.Arguments != nil {
			arguments, err = c.Arguments(env.Args)
		}
		if err != nil {
			return stats, err
		}
		m := machine.New(ctx, c.code.program, env, arguments)
		defer m.Release()
		return execute(m, c.code.forRun(), env.Limits, c.locate)
	})
}

// WhileOpen makes a run that Close waits for, unless the program has been closed.
func (c *Compiled) WhileOpen(run func() (sdk.Stats, error)) (sdk.Stats, error) {
	c.runs.RLock()
	defer c.runs.RUnlock()
	if c.isClosed {
		return sdk.Stats{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the compiled program has been closed")
	}
	return run()
}

// Close waits for the runs in progress, and releases the machine code.
func (c *Compiled) Close() {
	c.runs.Lock()
	defer c.runs.Unlock()
	if !c.isClosed {
		c.isClosed = true
		c.code.release()
	}
}

package host

import (
	"cmp"
	"context"
	"sync"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Compile compiles a program in its plugin, which stays until the result is closed. Each run then behaves
// as [Host.Run] does, with the whole timeout and processor time to itself. Its [sdk.Env.Limits] can tighten
// those of the request, but not loosen them. Compiling is bounded by the timeout alone.
//
// A process serves one run at a time, so a crash, a kill or the sandbox's memory ceiling costs only that run.
// A run that finds no process free starts one, and compiles the program again there. Runs that overlap may
// call the request's functions from several goroutines.
//
// If the language is no [sdk.Compiler], or the request asks for a trace, Compile only checks the program,
// and each run is a plain one in a new process.
func (h *Host) Compile(ctx context.Context, source sdk.Source) (sdk.Compiled, error) {
	p := &compiled{host: h, source: source}
	err := h.withRemainingTimeout(ctx, func(timed context.Context) error {
		c, err := h.connect(timed, source)
		if err != nil {
			return err
		}
		p.first = c
		err = p.prepare(ctx, timed)
		p.release(c, err == nil && p.reusesProcess)
		return h.noteOptionPlaces(c, err)
	})
	if err != nil {
		return nil, err
	}
	return p, nil
}

// compiled is an [sdk.Compiled] whose runs take place in a pool of plugin processes.
type compiled struct {
	host          *Host
	source        sdk.Source
	program       *pb.Program
	first         *connection // tells further processes which plugin and language to be, also once it has ended
	reusesProcess bool        // the plugin keeps the program compiled between runs

	inUse  sync.RWMutex // read-locked by each run, so that Close waits for them; guards closed
	closed bool

	pool sync.Mutex // guards idle
	idle []*connection
}

// prepare finds out, in the first process, whether the program can run.
func (p *compiled) prepare(ctx, timed context.Context) error {
	c := p.first
	program, err := p.host.program(c.lineage, c.language, p.source)
	if err != nil {
		return err
	}
	p.program = wire.EncodeProgram(c.served.GetName(), program)
	p.reusesProcess = c.offers(pb.Capability_CAPABILITY_COMPILE) && p.host.request.Trace == nil
	c.warn(warningsOf(p.source, c.language))
	if p.reusesProcess {
		return p.compileIn(ctx, timed, c)
	}
	response, err := c.Check(timed, &pb.CheckRequest{Program: p.program})
	if err != nil {
		return c.failure(timed, err)
	}
	return wire.DecodeFailure(response.GetFailure(), p.source)
}

func (p *compiled) compileIn(ctx, timed context.Context, c *connection) error {
	x := newExchange(c, p.source, sdk.Env{})
	x.vetFile = p.host.request.VetFile
	request := &pb.Compile{Program: p.program, Engine: wire.EncodeEngine(p.host.run.Engine), VetFiles: x.vetFile != nil}
	return x.finish(ctx, timed, x.carry(timed, &pb.RunRequest{Message: &pb.RunRequest_Compile{Compile: request}}))
}

// Run implements [sdk.Compiled].
func (p *compiled) Run(ctx context.Context, env sdk.Env) (stats sdk.Stats, err error) {
	p.inUse.RLock()
	defer p.inUse.RUnlock()
	if p.closed {
		return sdk.Stats{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the compiled program is closed")
	}
	c, err := p.acquire(ctx)
	if err != nil {
		return sdk.Stats{}, err
	}
	env.Engine, env.Limits = p.host.run.Engine, tighterLimits(p.host.run.Limits, env.Limits)
	err = p.host.withTimeout(ctx, func(timed context.Context) (err error) {
		if p.reusesProcess {
			stats, err = p.rerun(ctx, timed, c, env)
			return err
		}
		defer c.Close()
		stats, err = p.host.runOnce(ctx, timed, c, p.source, p.program, env)
		return err
	})
	return stats, err
}

func (p *compiled) rerun(ctx, timed context.Context, c *connection, env sdk.Env) (sdk.Stats, error) {
	x := newExchange(c, p.source, env)
	x.vetFile = p.host.request.VetFile
	request := wire.EncodeRerun(env)
	request.MayReadAhead, request.WholeInput = x.input.allowReadAhead(), x.input.whole()
	err := x.pump(timed, &pb.RunRequest{Message: &pb.RunRequest_Rerun{Rerun: request}})
	p.release(c, x.hasOutcome) // Without one, the plugin has died or been killed.
	return x.stats, x.finish(ctx, timed, err)
}

// acquire returns a process that is ready for a run. Starting one has a timeout of its own, so that a run's
// result does not depend on whether an earlier one has crashed.
func (p *compiled) acquire(ctx context.Context) (c *connection, err error) {
	c = p.takeIdle()
	if c != nil {
		return c, nil
	}
	err = p.host.withTimeout(ctx, func(timed context.Context) (err error) {
		if c, err = p.host.start(timed, p.first.pluginName); err != nil {
			return err
		}
		if err = p.host.admit(c); err != nil {
			return err
		}
		c.choose(p.first.served, p.first.language.Name)
		if !p.reusesProcess {
			return nil
		}
		c.warn = func([]sdk.Diagnostic) {} // The first process has shown the warnings of compiling.
		if err = p.compileIn(ctx, timed, c); err != nil {
			c.Close()
		}
		c.warn = p.first.warn
		return err
	})
	return c, err
}

func (p *compiled) takeIdle() *connection {
	p.pool.Lock()
	defer p.pool.Unlock()
	last := len(p.idle) - 1
	if last < 0 {
		return nil
	}
	c := p.idle[last]
	p.idle = p.idle[:last]
	return c
}

// release keeps a process for a later run if it is usable, and otherwise ends it.
func (p *compiled) release(c *connection, isUsable bool) {
	if !isUsable {
		c.Close()
		return
	}
	p.pool.Lock()
	defer p.pool.Unlock()
	p.idle = append(p.idle, c)
}

// Close implements [sdk.Compiled].
func (p *compiled) Close() {
	p.inUse.Lock()
	defer p.inUse.Unlock()
	p.closed = true
	for c := p.takeIdle(); c != nil; c = p.takeIdle() {
		c.Close()
	}
}

// tighterLimits returns the lower of each limit. Zero counts as not set.
func tighterLimits(a, b sdk.Limits) sdk.Limits {
	lower := func(a, b int64) int64 { return min(cmp.Or(a, b), cmp.Or(b, a)) }
	// The conversion stops compiling once sdk.Limits has a field that is missing here.
	return sdk.Limits(struct{ MaxSteps, MaxOutput, MaxMemory int64 }{
		lower(a.MaxSteps, b.MaxSteps), lower(a.MaxOutput, b.MaxOutput), lower(a.MaxMemory, b.MaxMemory),
	})
}

package intj

import (
	"context"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/esorun/esorun/internal/system/console"
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/library"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

// Prepare compiles the program and its imports for the debugger. It stops before each word, and at the end of
// an array or an object.
func (Language) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	e, err := build(ctx, program, compile.Stepping, env.Limits)
	if err != nil {
		return nil, err
	}
	return &traceable{executable: e, env: env}, nil
}

// traceable is a program that the debugger can run again and again. A site is an address in its code.
type traceable struct {
	*executable
	env     sdk.Env
	journal world.Journal // so that a further run repeats no effect
	index   *nameIndex    // made on demand
}

func (t *traceable) program() *compile.Program { return t.compiler.Program() }

func (t *traceable) Sites() iter.Seq[sdk.Site] {
	return func(yield func(sdk.Site) bool) {
		for address, in := range t.program().Code {
			if in.Op == compile.OpWord && !yield(sdk.Site(address)) {
				return
			}
		}
	}
}

func (t *traceable) Instruction(site sdk.Site) sdk.Instruction {
	word := t.program().Words[site]
	source, offset := word.Scope.Module.Source, word.At
	if in := t.program().Code[site]; in.Op == compile.OpWord {
		offset = in.A // It may be the closing bracket.
	}
	text := source.Text[offset : offset+1]
	switch word.Kind {
	case syntax.Literal:
		text = preview(word.Value)
	case syntax.Name:
		text = value.Shorten(word.Text)
	case syntax.Bind:
		text = value.Shorten(word.Text) + " ="
	case syntax.Function:
		text = "(...)"
	case syntax.Import:
		text = `#("` + value.Shorten(word.Text) + `")`
	}
	return sdk.Instruction{Source: source, Offset: int(offset), Text: text}
}

func (*traceable) Origin(sdk.Site) []sdk.Diagnostic { return nil }

func (t *traceable) NewRun(input io.Reader, output io.Writer) (sdk.TracedRun, error) {
	if err := t.journal.Check(); err != nil {
		return nil, err
	}
	return &tracedRun{traceable: t, input: input, output: output, machine: vm.New(value.NewHeap(t.env.Limits), t.program(), nil)}, nil
}

// tracedRun has all of the optional interfaces. See also examine.go.
type tracedRun struct {
	*traceable
	input   io.Reader
	output  io.Writer
	from    *checkpoint // nil for a run from the start
	machine *vm.Machine // one with no state until Run has started
	system  *world.System
	replay  *world.Replay

	stops   sdk.Stretch // the sites and the watches that the machine stops for
	watched []path
}

func (r *tracedRun) Run(ctx context.Context, step sdk.StepFunc) (sdk.Stats, error) {
	env := r.env
	env.Input, env.Output = r.input, r.output
	r.system = world.NewSystem(ctx, env, r.permissions)
	r.replay = r.journal.Replaying(r.system)
	m, err := r.newMachine(ctx)
	if err != nil {
		return sdk.Stats{}, err
	}
	m.Debugger = func(address int32, depth int) {
		library.Flush(m)
		if err := step(sdk.Site(address), depth); err != nil {
			value.Fatalf(sdk.Stopped, "stopped: %w", err).Raise()
		}
	}
	r.machine = m
	return r.run(ctx, m, env, r.replay)
}

func (r *tracedRun) newMachine(ctx context.Context) (*vm.Machine, error) {
	if r.from == nil {
		return r.instantiate(ctx, r.env.Limits)
	}
	m, _ := r.from.machine.Clone(math.MaxInt64)
	r.replay.Asked = r.from.asked
	return m, r.system.SkipTo(r.from.console)
}

func (r *tracedRun) Calls() iter.Seq[sdk.Site] {
	return func(yield func(sdk.Site) bool) {
		for address := range r.machine.Callers {
			if !yield(sdk.Site(address)) {
				return
			}
		}
	}
}

func (r *tracedRun) Steps() int64 { return r.machine.Words() }

func (r *tracedRun) Skip(ctx context.Context, stretch sdk.Stretch) {
	if !slices.Equal(stretch.Sites, r.stops.Sites) || !slices.Equal(stretch.Watches, r.stops.Watches) {
		r.stopFor(stretch)
	}
	r.machine.Skip(vm.Stretch{Context: ctx, Words: stretch.Steps, LeastDepth: stretch.Depth, EndsAtChange: slices.ContainsFunc(r.watched, r.mayChange)})
}

func (r *tracedRun) stopFor(stretch sdk.Stretch) {
	r.stops, r.watched = sdk.Stretch{Sites: slices.Clone(stretch.Sites), Watches: slices.Clone(stretch.Watches)}, nil
	var addresses []int32
	for _, site := range stretch.Sites {
		if 0 <= site && int64(site) < int64(len(r.program().Code)) {
			addresses = append(addresses, int32(site))
		}
	}
	for _, name := range stretch.Watches {
		if p, err := r.parsePath(name); err == nil {
			r.watched, addresses = append(r.watched, p), append(addresses, r.watchStops(p)...)
		}
	}
	r.machine.StopAt(addresses)
}

// mayChange reports whether a watch is on a global that is not yet bound, or that can have an array in it.
func (r *tracedRun) mayChange(watched path) bool {
	global := r.names().soleGlobal(watched.name)
	if global == nil {
		return false
	}
	v := r.present().Value(global)
	return v.Is(value.KindUnbound) || v.Is(value.KindArray) || v.Is(value.KindObject)
}

type checkpoint struct {
	machine *vm.Machine
	bytes   int64
	console console.Mark
	asked   int // of the journal
}

func (c *checkpoint) Bytes() int64 { return c.bytes }

func (r *tracedRun) Checkpoint(maxBytes int64) sdk.Checkpoint {
	m, bytes := r.machine.Clone(maxBytes)
	if m == nil {
		return nil
	}
	return &checkpoint{machine: m, bytes: bytes, console: r.system.Mark(), asked: r.replay.Asked}
}

func (r *tracedRun) Restore(from sdk.Checkpoint) { r.from = from.(*checkpoint) }

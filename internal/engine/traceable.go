package engine

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/engine/vm"
	"github.com/esorun/esorun/sdk"
)

// Subject is a program with a [ir.Builder.Step] before each instruction of its source. The position of a
// step is its site.
type Subject struct {
	Program     *ir.Program
	Arguments   []int64
	Inspector   Editor
	Locate      Locator
	Instruction func(ir.Pos) sdk.Instruction
}

// Editor is an [Inspector] that can also change the state.
type Editor interface {
	Inspector
	// Set is [sdk.Setter.Set].
	Set(m *machine.Machine, name, value string) error
}

type traceable struct {
	Subject
	env sdk.Env
}

// NewTraceable readies a program, in place, for stepping on the portable back end.
func NewTraceable(ctx context.Context, subject Subject, env sdk.Env) (sdk.Traceable, error) {
	subject.Program.Pack()
	return &traceable{Subject: subject, env: env}, stopped(ctx.Err())
}

func (t *traceable) Sites() iter.Seq[sdk.Site] { return sitesOf(slices.All(t.Program.Sites())) }

func sitesOf(positions iter.Seq2[int, ir.Pos]) iter.Seq[sdk.Site] {
	return func(yield func(sdk.Site) bool) {
		for _, pos := range positions {
			if !yield(sdk.Site(pos)) {
				return
			}
		}
	}
}

func (t *traceable) Instruction(site sdk.Site) sdk.Instruction {
	return t.Subject.Instruction(ir.Pos(site))
}

func (t *traceable) Origin(site sdk.Site) []sdk.Diagnostic {
	_, notes := t.Locate(ir.Pos(site))
	return notes
}

func (t *traceable) NewRun(input io.Reader, output io.Writer) (sdk.TracedRun, error) {
	r := &tracedRun{traceable: t, env: t.env, watches: map[string]func() string{}}
	r.env.Input, r.env.Output = input, output
	return r, nil
}

// tracedRun is also an [sdk.Skipper], an [sdk.Checkpointer] and an [sdk.Setter].
type tracedRun struct {
	*traceable
	env     sdk.Env
	from    *vm.Checkpoint // nil for a run from the start
	machine *machine.Machine
	tracer  *vm.Tracer
	watches map[string]func() string
}

func (r *tracedRun) Run(ctx context.Context, step sdk.StepFunc) (sdk.Stats, error) {
	r.machine = machine.New(ctx, r.Program, r.env, r.Arguments)
	r.tracer = vm.NewTracer(r.machine, step)
	if r.from != nil {
		if err := r.tracer.Restore(r.from); err != nil {
			return sdk.Stats{}, explain(err, r.env.Limits, r.Locate)
		}
	}
	return execute(r.machine, r.tracer, r.env.Limits, r.Locate)
}

func (r *tracedRun) Calls() iter.Seq[sdk.Site] { return sitesOf(slices.Backward(r.tracer.Calls())) }

func (r *tracedRun) State() sdk.State { return r.Inspector.State(r.machine) }

func (r *tracedRun) Watch(name string) (func() string, error) {
	if read := r.watches[name]; read != nil {
		return read, nil
	}
	return r.Inspector.Watch(r.machine, name)
}

func (r *tracedRun) Set(_ int, name, value string) error {
	return r.Inspector.Set(r.machine, name, value)
}

// Skip finds the places that the watches depend on by reading them.
func (r *tracedRun) Skip(ctx context.Context, stretch sdk.Stretch) {
	var watched []machine.Read
	for _, name := range stretch.Watches {
		read, err := r.Watch(name)
		if err != nil {
			return
		}
		r.watches[name] = read
		watched = append(watched, r.machine.Observe(func() { read() })...)
	}
	r.tracer.Skip(ctx, stretch, watched)
}

func (r *tracedRun) Steps() int64 { return r.tracer.Steps() }

func (r *tracedRun) Checkpoint(maxBytes int64) sdk.Checkpoint { return r.tracer.Checkpoint(maxBytes) }

func (r *tracedRun) Restore(from sdk.Checkpoint) { r.from = from.(*vm.Checkpoint) }

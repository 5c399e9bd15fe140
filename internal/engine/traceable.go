package engine

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/engine/vm"
	"github.com/esorun/esorun/internal/text/bytesize"
	"github.com/esorun/esorun/sdk"
)

// maxSteppedBytes bounds a source that is compiled for stepping, where one byte can take 750 of memory.
const maxSteppedBytes = 4 << 20

// CheckSteppable refuses a text that is too large to be compiled for stepping.
func CheckSteppable(name, text string) error {
	if len(text) > maxSteppedBytes {
		return sdk.Errorf(sdk.LimitReached, sdk.Position{File: name}, "the program passes the limit of %s for running step by step", bytesize.Format(maxSteppedBytes))
	}
	return nil
}

// Subject is a program with a [ir.Builder.Step] before each instruction of its source. The position of a
// step is its site.
type Subject struct {
	Program     *ir.Program
	Arguments   []int64
	Inspector   Inspector
	Locate      Locator
	Instruction func(ir.Pos) sdk.Instruction
}

// The services of a traced run, counted from the end of the program's own.
const (
	stepService ir.Ref = iota
	callService
	returnService
)

type traceable struct {
	Subject
	env   sdk.Env
	sites []sdk.Site
}

// NewTraceable readies a program, in place, for stepping on the portable back end.
func NewTraceable(ctx context.Context, subject Subject, env sdk.Env) (sdk.Traceable, error) {
	t := &traceable{Subject: subject, env: env}
	program := subject.Program
	first := ir.Ref(len(program.Services))
	for _, block := range program.Blocks {
		for i := range block.Instrs {
			if in := &block.Instrs[i]; in.Op == ir.Invoke && in.Ref == ir.StepService {
				in.Ref, t.sites = first+stepService, append(t.sites, sdk.Site(in.Pos))
			}
		}
		if exit := &block.Exit; exit.Kind == ir.Call {
			block.Instrs = append(block.Instrs, ir.Instr{Op: ir.Invoke, Ref: first + callService, Pos: exit.Pos})
			exit.Next.Instrs = slices.Insert(exit.Next.Instrs, 0, ir.Instr{Op: ir.Invoke, Ref: first + returnService, Pos: exit.Pos})
		}
	}
	slices.Sort(t.sites)
	program.Services = slices.Concat(program.Services, (&tracedRun{}).services())
	return t, stopped(finishForVM(ctx, program, asWritten))
}

func (t *traceable) Sites() iter.Seq[sdk.Site] { return slices.Values(t.sites) }

func (t *traceable) Instruction(site sdk.Site) sdk.Instruction {
	return t.Subject.Instruction(ir.Pos(site))
}

func (t *traceable) Origin(site sdk.Site) []sdk.Diagnostic {
	_, notes := t.Locate(ir.Pos(site))
	return notes
}

func (t *traceable) NewRun(input io.Reader, output io.Writer) (sdk.TracedRun, error) {
	r := &tracedRun{traceable: t, env: t.env}
	r.env.Input, r.env.Output = input, output
	return r, nil
}

type tracedRun struct {
	*traceable
	env     sdk.Env
	machine *machine.Machine
	step    sdk.StepFunc
	site    ir.Pos
	calls   []ir.Pos // kept apart from the machine's stack, where saved values lie between them
}

func (r *tracedRun) Run(ctx context.Context, step sdk.StepFunc) (sdk.Stats, error) {
	program := *r.Program
	own := r.services()
	program.Services = slices.Concat(program.Services[:len(program.Services)-len(own)], own)
	r.machine, r.step = machine.New(ctx, &program, r.env, r.Arguments), step
	return execute(r.machine, &vm.Executable{}, r.env.Limits, r.Locate)
}

// services returns the last services of the program, bound to this run.
func (r *tracedRun) services() []ir.Service {
	return []ir.Service{
		stepService: {Name: "step", Run: r.runStep}, callService: {Name: "call", Run: r.runCall}, returnService: {Name: "return", Run: r.runReturn},
	}
}

func (r *tracedRun) runStep(rt ir.Runtime, site, nesting int64) (int64, error) {
	if err := rt.Console().Flush(); err != nil {
		return 0, err
	}
	r.site = ir.Pos(site)
	return 0, r.step(sdk.Site(site), len(r.calls)*(sdk.MaxNesting+1)+int(nesting))
}

func (r *tracedRun) runCall(ir.Runtime, int64, int64) (int64, error) {
	r.calls = append(r.calls, r.site)
	return 0, nil
}

func (r *tracedRun) runReturn(ir.Runtime, int64, int64) (int64, error) {
	r.calls = r.calls[:len(r.calls)-1]
	return 0, nil
}

func (r *tracedRun) Calls() iter.Seq[sdk.Site] {
	return func(yield func(sdk.Site) bool) {
		for _, call := range slices.Backward(r.calls) {
			if !yield(sdk.Site(call)) {
				return
			}
		}
	}
}

func (r *tracedRun) State() sdk.State { return r.Inspector.State(r.machine) }

func (r *tracedRun) Watch(name string) (func() string, error) {
	return r.Inspector.Watch(r.machine, name)
}

package intj

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/esorun/esorun/internal/text/suggest"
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

type tracedRun struct {
	*traceable
	input   io.Reader
	output  io.Writer
	machine *vm.Machine // one with no state until Run has started
}

func (r *tracedRun) Run(ctx context.Context, step sdk.StepFunc) (sdk.Stats, error) {
	m, err := r.instantiate(ctx, r.env.Limits)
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
	env := r.env
	env.Input, env.Output = r.input, r.output
	return r.run(ctx, m, env, r.journal.Replaying(world.NewSystem(ctx, env, r.permissions)))
}

func (r *tracedRun) Calls() iter.Seq[sdk.Site] {
	return func(yield func(sdk.Site) bool) {
		for address := range r.machine.Calls {
			if !yield(sdk.Site(address)) {
				return
			}
		}
	}
}

func (r *tracedRun) State() sdk.State { return stateOf(r.machine.Stack(), r.bindings()) }

// bindings are those at the present word, or else those of the program itself.
func (r *tracedRun) bindings() iter.Seq2[string, value.Value] {
	if word := r.machine.Word(); word != nil {
		return r.machine.Bindings(word.Scope)
	}
	return r.machine.Bindings(r.compiler.Scope())
}

// Watch follows whatever a name means at each word. Where it means nothing, its last value stands.
func (r *tracedRun) Watch(name string) (func() string, error) {
	var bound []string
	for _, word := range r.program().Words {
		if word != nil && word.Kind == syntax.Bind {
			bound = append(bound, word.Binding.Name)
		}
	}
	folded := syntax.Fold(name)
	if !slices.Contains(bound, folded) {
		failure := sdk.Errorf(sdk.UsageError, sdk.Position{}, "the program binds no name %q", value.Shorten(name))
		if nearest, found := suggest.Nearest(folded, bound); found {
			failure.WithHint(fmt.Sprintf("did you mean %q?", nearest))
		}
		return nil, failure
	}
	last := ""
	return func() string {
		for name, v := range r.bindings() {
			if name == folded {
				last = preview(v)
				break
			}
		}
		return last
	}, nil
}

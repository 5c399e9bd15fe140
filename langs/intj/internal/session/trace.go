package session

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/load"
	"github.com/esorun/esorun/langs/intj/internal/scope"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

// traceable compiles the program anew for each run, since a run takes over its literals. A site is an
// address, which is the same each time.
type traceable struct {
	config      Config
	permissions world.Permissions
	code        *code.Program // of a session that never runs
	journal     world.Journal
}

// NewTraceable compiles the program of a configuration for stepping.
func NewTraceable(ctx context.Context, config Config, permissions world.Permissions) (sdk.Traceable, error) {
	config.Mode, config.Files = compile.Stepping, load.NewMemo()
	s := New(config)
	if err := s.inspect(ctx, config.Program.Source, func([]*scope.Module) {}); err != nil {
		return nil, err
	}
	return &traceable{config: config, permissions: permissions, code: s.compiler.Program}, nil
}

func (t *traceable) Sites() iter.Seq[sdk.Site] {
	return func(yield func(sdk.Site) bool) {
		for address, in := range t.code.Code {
			if in.Op == code.Word && !yield(sdk.Site(address)) {
				return
			}
		}
	}
}

func (t *traceable) Instruction(site sdk.Site) sdk.Instruction {
	word := t.code.Words[site]
	source, offset := word.Scope.Module.Source, word.At
	if in := t.code.Code[site]; in.Op == code.Word {
		offset = in.A // It may be the closing bracket.
	}
	text := source.Text[offset : offset+1]
	switch word.Kind {
	case syntax.Literal:
		text = sketch(word.Value)
	case syntax.Name:
		text = fault.Shorten(word.Text)
	case syntax.Bind:
		text = fault.Shorten(word.Text) + " ="
	case syntax.Function:
		text = "(...)"
	case syntax.Import:
		text = `#("` + fault.Shorten(word.Text) + `")`
	}
	return sdk.Instruction{Source: source, Offset: int(offset), Text: text}
}

func (*traceable) Origin(sdk.Site) []sdk.Diagnostic { return nil }

func (t *traceable) NewRun(input io.Reader, output io.Writer) (sdk.TracedRun, error) {
	if err := t.journal.Check(); err != nil {
		return nil, err
	}
	return &tracedRun{traceable: t, input: input, output: output}, nil
}

type tracedRun struct {
	*traceable
	input   io.Reader
	output  io.Writer
	session *Session
}

func (r *tracedRun) Run(ctx context.Context, step sdk.StepFunc) (sdk.Stats, error) {
	config := r.config
	config.Env.Input, config.Env.Output = r.input, r.output
	config.Debugger = func(stop vm.Stop) {
		r.session.library.Flush()
		if err := step(sdk.Site(stop.Address()), stop.Depth()); err != nil {
			fault.Fatal(sdk.Stopped, "stopped: %w", err).Raise()
		}
	}
	r.session = New(config)
	err := r.session.Run(ctx, r.journal.Replaying(world.NewSystem(ctx, config.Env, r.permissions)), config.Program.Source)
	return r.session.Stats(), UnlessCleanExit(err)
}

func (r *tracedRun) Calls() iter.Seq[sdk.Site] {
	return func(yield func(sdk.Site) bool) {
		for address := range r.session.machine.Calls {
			if !yield(sdk.Site(address)) {
				return
			}
		}
	}
}

func (r *tracedRun) State() sdk.State { return stateOf(r.session.Stack(), r.bindings()) }

// bindings are those at the present word, or else those of the program itself.
func (r *tracedRun) bindings() iter.Seq2[string, value.Value] {
	m := r.session.machine
	if word := m.Word(); word != nil {
		return m.Bindings(word.Scope)
	}
	return r.session.Bindings()
}

// Watch follows whatever a name means at each word. Where it means nothing, its last value stands.
func (r *tracedRun) Watch(name string) (func() string, error) {
	var bound []string
	for _, word := range r.code.Words {
		if word != nil && word.Kind == syntax.Bind {
			bound = append(bound, word.Binding.Name)
		}
	}
	folded := syntax.Fold(name)
	if !slices.Contains(bound, folded) {
		failure := sdk.Errorf(sdk.UsageError, sdk.Position{}, "the program binds no name %q", fault.Shorten(name))
		if nearest, found := suggest.Nearest(folded, bound); found {
			failure.WithHint(fmt.Sprintf("did you mean %q?", nearest))
		}
		return nil, failure
	}
	last := ""
	return func() string {
		for name, v := range r.bindings() {
			if name == folded {
				last = sketch(v)
				break
			}
		}
		return last
	}, nil
}

package builder

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/sdk"
)

// NextEntry builds an entry of a REPL, as [Language.Build] does. The machine is as the last entry has left it,
// and takes the variables and memories that were declared for that one.
type NextEntry func(ctx context.Context, b *Builder, entry sdk.Program, last Machine) error

// SetNextEntry makes a REPL build the entry after this one with next, and not with [Language.Build]. That
// carries a front end's own state, such as its macros, from entry to entry. Outside a REPL it does nothing.
//
// Only data lasts in the machine, and no code. To keep its subroutines, a front end builds them again in each
// entry, with [Builder.MapSource] for their offsets.
func (b *Builder) SetNextEntry(next NextEntry) {
	b.checkOpen()
	b.next = next
}

// declaration is a memory, a stack or the tape. All entries of a REPL make the same ones, in the same order.
type declaration struct {
	kind, name string
	typ        Type
	size       int
}

// declare adds to the layout. A user of the debugger reaches each part by its name, so no two may share one.
func (b *Builder) declare(part declaration) {
	for _, earlier := range b.layout {
		if part.name != "" && earlier.name == part.name {
			refuse("a %s is already named %q", earlier.kind, part.name)
		}
	}
	b.layout = append(b.layout, part)
}

type session struct {
	language Language
	program  sdk.Program // with the source of the latest entry
	args     []string
	choice   sdk.Engine

	engine    *engine.Session
	last      *Builder         // of the program that the machine has
	variables map[string]int64 // also those that only earlier entries have declared
}

// OpenSession starts a REPL, whose entries share one machine. Each must declare the same memories, stacks and tape.
// The session is an [sdk.ArgumentTaker].
func (l Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	program, err := l.Descriptor.Complete(program)
	if err != nil {
		return nil, err
	}
	ctx, args := context.Background(), slices.Clone(env.Args)
	first, err := l.build(ctx, ForREPL, program, args)
	if err != nil {
		return nil, err
	}
	arguments, err := first.world.parseArguments(args)
	if err != nil {
		return nil, err
	}
	s := &session{language: l, program: program, args: args, choice: env.Engine, engine: engine.NewSession(first.program, env, arguments), variables: map[string]int64{}}
	if err := s.run(ctx, first, env.Engine, nil, nil); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *session) Greeting() sdk.Greeting { return s.language.Greeting }

func (s *session) State() sdk.State { return inspector{s.last}.State(s.engine.Machine) }

func (s *session) Enter(ctx context.Context, entry sdk.Source, input io.Reader, output io.Writer) error {
	return s.EnterWith(ctx, entry, nil, input, output)
}

func (s *session) EnterWith(ctx context.Context, entry sdk.Source, args []string, input io.Reader, output io.Writer) error {
	return engine.WithFallback(s.choice, func(choice sdk.Engine) error {
		b, err := s.build(ctx, entry, args)
		if err != nil {
			return err
		}
		return s.run(ctx, b, choice, input, output)
	})
}

func (s *session) build(ctx context.Context, entry sdk.Source, args []string) (*Builder, error) {
	program := s.program
	program.Source, program.Options = entry, maps.Clone(program.Options)
	b, last := newBuilder(ForREPL, entry, slices.Concat(s.args, args)), Machine{owner: s.last, run: s.engine.Machine}
	b.world.entryArgs = args
	frontEnd := func() error {
		if s.last.next != nil {
			return s.last.next(ctx, b, program, last)
		}
		return s.language.Build(ctx, b, program)
	}
	return b, b.run(frontEnd, func() { s.carryOver(b, last) })
}

func (s *session) run(ctx context.Context, b *Builder, choice sdk.Engine, input io.Reader, output io.Writer) error {
	hasStarted, err := s.engine.Run(ctx, b.program, choice, b.source.locate, b.world.withOwnInput(input), output)
	if hasStarted {
		s.last = b
		for name, variable := range b.variables {
			s.variables[name] = *s.engine.Machine.Place(variable.operand)
		}
	}
	return err
}

// carryOver makes an entry start with the variables, the stacks and the pointer that the last has left.
func (s *session) carryOver(b *Builder, last Machine) {
	if !slices.Equal(b.layout, s.last.layout) {
		if len(b.world.entryArgs) > 0 {
			panic(abort{sdk.Errorf(sdk.UsageError, sdk.Position{}, "these arguments would change the memory of the REPL").WithHint("start the REPL with them")})
		}
		problem := fmt.Sprintf("an entry of the REPL declares %v, where the last declared %v", b.layout, s.last.layout)
		panic(abort{misuse("builder.Builder.NewMemory, NewStack or NewTape", problem)})
	}
	var start []ir.Instr
	set := func(variable Value, value int64) {
		start = append(start, ir.Instr{Op: ir.Move, Dst: variable.operand, A: b.program.Const(variable.typ.Wrap(value))})
	}
	for _, name := range slices.Sorted(maps.Keys(b.variables)) {
		set(b.variables[name], s.variables[name])
	}
	for i, stack := range b.stacks {
		set(stack.depth, last.Get(s.last.stacks[i].depth))
		set(stack.top, last.Get(s.last.stacks[i].top))
	}
	if b.tape != nil {
		set(b.tape.pointer, last.Get(s.last.tape.pointer))
	}
	if tape := b.program.Tape; tape != nil {
		tape.Margin = max(tape.Margin, s.last.program.Tape.Margin)
		// At the memory limit, the last entry may have left the pointer off the tape.
		start = append(start, ir.Instr{Op: ir.Reach, Cond: ir.Less, A: tape.Pointer}, ir.Instr{Op: ir.Reach, Cond: ir.Greater, A: tape.Pointer})
	}
	b.prepend(start...)
}

func (d declaration) String() string { return fmt.Sprintf("%s %q", d.kind, d.name) }

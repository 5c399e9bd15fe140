package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/sdk"
)

// Args returns the arguments of the run, for a language in which they decide the code. A compiled program is
// then built again for each run that has others. A check and a listing have none. In a REPL, those of
// ":load" follow the REPL's own.
func (b *Builder) Args() []string {
	b.checkOpen()
	b.world.usesArgs = true
	return slices.Clone(b.world.args)
}

// Arguments says what becomes of the arguments of each run.
type Arguments struct {
	// Parse turns them into numbers, or refuses them with an [sdk.UsageError].
	Parse func(args []string) ([]int64, error)

	// Stack, if set, starts with those numbers, the first at the bottom. It is the first stack of a program
	// that has no tape. In a REPL that happens once, and the arguments of ":load" are pushed at the place of the
	// call of [Builder.TakeArguments].
	Stack *Stack

	// Count, unless it is 0, is how many numbers Parse always returns. It spares checks of the stack's depth.
	Count int
}

// TakeArguments makes each run parse its arguments before it starts. Otherwise they are ignored.
func (b *Builder) TakeArguments(arguments Arguments) {
	b.checkOpen()
	switch s := arguments.Stack; {
	case arguments.Parse == nil:
		refuse("Parse is nil")
	case b.world.arguments.Parse != nil:
		refuse("it has already been called")
	case arguments.Count < 0:
		refuse("Count is negative")
	case s != nil:
		if b.checkOwns(s.owner, "stack"); !s.isOnTape() {
			refuse("the stack is not the first, or the program has a tape")
		}
	}
	b.world.arguments = arguments
	if len(b.world.entryArgs) > 0 {
		b.pushEntryArguments()
	}
}

func (b *Builder) pushEntryArguments() {
	numbers, err := b.world.parseArguments(b.world.entryArgs)
	if err != nil {
		panic(abort{err.(*sdk.Error)})
	}
	for _, number := range numbers {
		b.world.arguments.Stack.Push(b.Const(number))
	}
}

// fillStack makes the program start with the numbers that the run has put on the engine's tape.
func (b *Builder) fillStack() {
	s, p := b.world.arguments.Stack, b.program
	if s == nil {
		return
	}
	depth, top := s.depth.operand, p.NewTemp()
	setDepth := []ir.Instr{{Op: ir.Move, Dst: depth, A: p.Const(int64(b.world.arguments.Count))}}
	if b.world.arguments.Count == 0 {
		count := p.NewTemp()
		setDepth = []ir.Instr{
			{Op: ir.Invoke, Dst: count, Ref: b.service(ir.Service{Name: "count_arguments", Run: countArguments})},
			{Op: ir.Wrap, Type: ir.U32, Dst: depth, A: count},
		}
	}
	b.prepend(append(setDepth, ir.Instr{Op: ir.Peek, Dst: top, A: depth, Offset: -1}, ir.Instr{Op: ir.Move, Dst: s.top.operand, A: top})...)
}

func countArguments(rt ir.Runtime, _, _ int64) (int64, error) { return rt.ArgumentCount(), nil }

// parseArguments returns the numbers that a run starts with on the engine's tape.
func (w *world) parseArguments(args []string) (numbers []int64, err error) {
	if w.arguments.Parse == nil {
		return nil, nil
	}
	defer catch(&err)
	numbers, err = w.arguments.Parse(args)
	switch count := w.arguments.Count; {
	case err != nil:
		if _, isOurs := err.(*sdk.Error); !isOurs {
			err = sdk.Errorf(sdk.UsageError, sdk.Position{}, "%w", err)
		}
		return nil, err
	case count != 0 && len(numbers) != count:
		return nil, misuse("builder.Builder.TakeArguments", "Parse has not returned as many numbers as Count says")
	case w.arguments.Stack == nil:
		return nil, nil
	}
	return numbers, nil
}

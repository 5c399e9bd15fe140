package compile

import (
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// generator emits the code of resolved modules.
type generator struct {
	program *Program
	meter   *value.Meter
	mode    Mode

	pending []*Block // functions that have a number and no code

	// inlined holds the branches that have become jumps. They are also compiled as functions, for the rare
	// case that a guard fails; there nothing is inlined, so no word is compiled more than twice.
	inlined map[*Function]bool

	function *Function // the one being written

	// current is the word that is being compiled, for the position of a fault.
	current *Word
}

// newGenerator returns a generator whose program holds only the code of the builtins.
func newGenerator(m *value.Meter, builtins []Builtin, mode Mode) *generator {
	program := &Program{
		Code:      []Instr{BreakAddress: {Op: OpBreak}, HaltAddress: {Op: OpHalt}},
		Functions: []Prototype{BreakFunction: {Address: BreakAddress}},
		Builtins:  builtins,
		Mode:      mode,
	}
	for i := range builtins {
		program.Code = append(program.Code, Instr{Op: OpResume, A: int32(i)})
	}
	program.Words = make([]*Word, len(program.Code))
	return &generator{program: program, meter: m, mode: mode}
}

// addModule compiles a module with all its functions.
func (g *generator) addModule(module *Module) {
	g.inlined, g.pending = map[*Function]bool{}, nil
	for len(g.program.Modules) <= int(module.Index) {
		g.program.Modules = append(g.program.Modules, None)
	}
	g.program.Modules[module.Index], g.function = g.here(), module.Body.Function
	g.words(module.Body.Words, false)
	g.emit(nil, Instr{Op: OpLoaded, A: module.Index})

	for ; len(g.pending) > 0; g.pending = g.pending[1:] {
		block := g.pending[0]
		g.program.Functions[block.Function.Number].Address, g.function = g.here(), block.Function
		g.program.written = append(g.program.written, block.Function.Number)
		g.words(block.Words, true)
	}
}

func (g *generator) here() int32 { return int32(len(g.program.Code)) }

func (g *generator) emit(word *Word, in Instr) (address int32) {
	g.meter.Retain(value.SizeOf[Instr](1) + value.SizeOf[*Word](1))
	g.meter.Poll()
	p := g.program
	if g.mode == Stepping {
		in.FastPath = fastPathOf(p, in)
	}
	p.Code, p.Words = append(p.Code, in), append(p.Words, word)
	return g.here() - 1
}

// words compiles a sequence. If it ends the function, so does its code.
func (g *generator) words(words []Word, endsFunction bool) {
	for len(words) > 0 {
		if cond, ok := g.conditionalAt(words); ok {
			words = words[cond.length():]
			g.inline(cond, endsFunction && len(words) == 0)
			if endsFunction && len(words) == 0 {
				return
			}
			continue
		}
		g.word(&words[0], endsFunction && len(words) == 1)
		words = words[1:]
	}
	if endsFunction {
		g.emit(nil, Instr{Op: OpReturn})
	}
}

func (g *generator) word(word *Word, isTail bool) {
	g.current = word
	g.stopAt(word, word.At)
	switch word.Kind {
	case syntax.Literal:
		g.emit(word, g.literal(word.Value))
	case syntax.Name:
		in := g.use(word)
		in.IsTail = isTail && in.Op != OpConst
		g.emit(word, in)
	case syntax.Bind:
		g.emit(word, bind(word.Binding))
	case syntax.Function:
		g.emit(word, g.closure(word.Block))
	case syntax.Array:
		g.bracket(word, OpCloseArray)
	case syntax.Object:
		g.bracket(word, OpCloseObject)
	case syntax.Import:
		for _, module := range word.Modules {
			g.emit(word, Instr{Op: OpImport, A: module.Index})
		}
	}
}

func (g *generator) stopAt(word *Word, offset int32) {
	if g.mode == Stepping {
		g.emit(word, Instr{Op: OpWord, A: offset})
	}
}

func (g *generator) bracket(word *Word, closer Op) {
	g.emit(word, Instr{Op: OpOpen})
	g.words(word.Block.Words, false)
	g.stopAt(word, word.End)
	g.emit(word, Instr{Op: closer})
}

func (g *generator) literal(constant value.Value) Instr {
	g.program.Constants = value.Append(g.meter, g.program.Constants, constant)
	in := Instr{Op: OpConst, A: int32(len(g.program.Constants) - 1)}
	// The words of a module run only once, so they can give away the constant itself.
	if g.function.Level > 0 && (constant.Is(value.KindArray) || constant.Is(value.KindObject)) {
		in.Op = OpLiteral
	}
	return in
}

// use returns the instruction for a name.
func (g *generator) use(word *Word) Instr {
	b := word.BindingIn(g.function)
	switch {
	case b == nil:
		return Instr{Op: OpUnknown}
	case b.Storage == StorageGlobal:
		return Instr{Op: OpGlobal, A: b.Slot}
	case b.Storage == StorageImported:
		return Instr{Op: OpImported, A: b.Slot, B: b.Module.Index}
	case b.Storage == StorageLocal && b.Owner == g.function:
		return Instr{Op: OpLocal, A: b.Slot}
	case b.Storage == StorageLocal:
		return Instr{Op: OpCaptured, A: b.Shared, B: b.Owner.Level}
	}
	builtin := &g.program.Builtins[b.Slot]
	if builtin.Effect == ReturnsConstant {
		return g.literal(builtin.Constant)
	}
	return Instr{Op: OpCall, A: b.Slot, B: int32(builtin.Operator)}
}

func bind(b *Binding) Instr {
	switch {
	case b.Storage == StorageGlobal:
		return Instr{Op: OpBindGlobal, A: b.Slot}
	case b.Shared != NotShared:
		return Instr{Op: OpBindShared, A: b.Shared, B: b.Owner.Level}
	}
	return Instr{Op: OpBind}
}

// closure returns the instruction that pushes a function, and queues the function to be compiled.
func (g *generator) closure(block *Block) Instr {
	if block.Function.Number == 0 {
		block.Function.Number, g.pending = int32(len(g.program.Functions)), append(g.pending, block)
		g.program.Functions = append(g.program.Functions, Prototype{Function: block.Function})
	}
	in := Instr{Op: OpClosure, A: block.Function.Number, B: None}
	if len(g.function.Shared) > 0 {
		in.B = g.function.Number
	}
	return in
}

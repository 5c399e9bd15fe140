// Package compile turns resolved words into bytecode.
package compile

import (
	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/scope"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// Mode is a way to compile.
type Mode int

// The modes.
const (
	Optimised Mode = iota
	Plain          // each word becomes its own instruction, with no jumps or shortcuts
	Stepping       // plain, with a stop for the debugger before each word
)

// Compiler adds modules to a program.
type Compiler struct {
	Program *code.Program
	meter   *meter.Meter
	mode    Mode

	numbers map[*scope.Function]int32
	waiting []*scope.Block // functions that have a number and no code

	// inlined holds the branches that have become jumps. They are also compiled as functions, for the rare
	// case that a guard fails; there nothing is inlined, so no word is compiled more than twice.
	inlined map[*scope.Function]bool

	function *scope.Function // the one being written

	// Place is the word that is being compiled, for the position of a fault.
	Place *scope.Word
}

// New returns a compiler whose program holds only the code of the builtins.
func New(m *meter.Meter, builtins []code.Builtin, mode Mode) *Compiler {
	program := &code.Program{
		Code:      []code.Instr{code.BreakAddress: {Op: code.Break}, code.HaltAddress: {Op: code.Halt}},
		Functions: []code.Function{code.BreakFunction: {Address: code.BreakAddress}},
		Builtins:  builtins,
	}
	for i := range builtins {
		program.Code = append(program.Code, code.Instr{Op: code.Resume, A: int32(i)})
	}
	program.Words = make([]*scope.Word, len(program.Code))
	return &Compiler{Program: program, meter: m, mode: mode}
}

// Add compiles a module with all its functions.
func (c *Compiler) Add(module *scope.Module) {
	c.numbers, c.inlined, c.waiting = map[*scope.Function]int32{}, map[*scope.Function]bool{}, nil
	start := c.here()
	for len(c.Program.Modules) <= int(module.Index) {
		c.Program.Modules = append(c.Program.Modules, code.None)
	}
	c.Program.Modules[module.Index], c.function = start, module.Body.Function
	c.words(module.Body.Words, false)
	c.emit(nil, code.Instr{Op: code.Loaded, A: module.Index})

	for ; len(c.waiting) > 0; c.waiting = c.waiting[1:] {
		block := c.waiting[0]
		c.Program.Functions[c.numbers[block.Function]].Address, c.function = c.here(), block.Function
		c.words(block.Words, true)
	}
	if c.mode == Optimised {
		addShortcuts(c.meter, c.Program, start)
	}
}

func (c *Compiler) here() int32 { return int32(len(c.Program.Code)) }

func (c *Compiler) emit(word *scope.Word, in code.Instr) (address int32) {
	c.meter.Retain(meter.Bytes[code.Instr](1) + meter.Bytes[*scope.Word](1))
	c.meter.Poll()
	p := c.Program
	p.Code, p.Words = append(p.Code, in), append(p.Words, word)
	return c.here() - 1
}

// words compiles a sequence. If it ends the function, so does its code.
func (c *Compiler) words(words []scope.Word, endsFunction bool) {
	for len(words) > 0 {
		if choice, ok := c.choiceAt(words); ok {
			words = words[choice.length():]
			if c.inline(choice, endsFunction && len(words) == 0); endsFunction && len(words) == 0 {
				return
			}
			continue
		}
		c.word(&words[0], endsFunction && len(words) == 1)
		words = words[1:]
	}
	if endsFunction {
		c.emit(nil, code.Instr{Op: code.Return})
	}
}

func (c *Compiler) word(word *scope.Word, isTail bool) {
	c.Place = word
	c.stopAt(word, word.At)
	switch word.Kind {
	case syntax.Literal:
		c.emit(word, c.literal(word.Value))
	case syntax.Name:
		in := c.use(word)
		in.IsTail = isTail && in.Op != code.Const
		c.emit(word, in)
	case syntax.Bind:
		c.emit(word, bind(word.Binding))
	case syntax.Function:
		c.emit(word, c.closure(word.Block))
	case syntax.Array:
		c.bracket(word, code.CloseArray)
	case syntax.Object:
		c.bracket(word, code.CloseObject)
	case syntax.Import:
		for _, module := range word.Modules {
			c.emit(word, code.Instr{Op: code.Import, A: module.Index})
		}
	}
}

func (c *Compiler) stopAt(word *scope.Word, offset int32) {
	if c.mode == Stepping {
		c.emit(word, code.Instr{Op: code.Word, A: offset})
	}
}

func (c *Compiler) bracket(word *scope.Word, closer code.Op) {
	c.emit(word, code.Instr{Op: code.Open})
	c.words(word.Block.Words, false)
	c.stopAt(word, word.End)
	c.emit(word, code.Instr{Op: closer})
}

func (c *Compiler) literal(constant value.Value) code.Instr {
	c.Program.Constants = meter.Append(c.meter, c.Program.Constants, constant)
	in := code.Instr{Op: code.Const, A: int32(len(c.Program.Constants) - 1)}
	// The words of a module run only once, so they can give away the constant itself.
	if c.function.Level > 0 && (constant.Is(value.KindArray) || constant.Is(value.KindObject)) {
		in.Op = code.Literal
	}
	return in
}

func (c *Compiler) use(word *scope.Word) code.Instr {
	b := word.Meaning(c.function)
	switch {
	case b == nil:
		return code.Instr{Op: code.Unknown}
	case b.Storage == scope.Global:
		return code.Instr{Op: code.Global, A: b.Slot}
	case b.Storage == scope.Imported:
		return code.Instr{Op: code.Imported, A: b.Slot, B: b.Module.Index}
	case b.Storage == scope.Local && b.Owner == c.function:
		return code.Instr{Op: code.Local, A: b.Slot}
	case b.Storage == scope.Local:
		return code.Instr{Op: code.Captured, A: b.Shared, B: b.Owner.Level}
	}
	builtin := &c.Program.Builtins[b.Slot]
	if builtin.Result == code.GivesConstant {
		return c.literal(builtin.Constant)
	}
	return code.Instr{Op: code.Call, A: b.Slot, B: int32(builtin.Operator)}
}

func bind(b *scope.Binding) code.Instr {
	switch {
	case b.Storage == scope.Global:
		return code.Instr{Op: code.BindGlobal, A: b.Slot}
	case b.Shared != scope.NotShared:
		return code.Instr{Op: code.BindShared, A: b.Shared, B: b.Owner.Level}
	}
	return code.Instr{Op: code.Bind}
}

func (c *Compiler) closure(block *scope.Block) code.Instr {
	number, ok := c.numbers[block.Function]
	if !ok {
		number = int32(len(c.Program.Functions))
		c.numbers[block.Function], c.waiting = number, append(c.waiting, block)
		c.Program.Functions = append(c.Program.Functions, code.Function{Function: block.Function})
	}
	in := code.Instr{Op: code.Closure, A: number, B: code.None}
	if len(c.function.Shared) > 0 {
		in.B = c.numbers[c.function]
	}
	return in
}

package compile

import (
	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/scope"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
)

// maxConditionWords bounds the search for the end of a condition, which keeps compiling linear.
const maxConditionWords = 24

// choice is an `if` or a `when` that can become jumps, so that it makes no closures and no call.
//
// Its branches are pushed before its condition runs, so the condition must be known not to touch them.
// That holds if each of its names pushes one value, which only the run can tell. The code is:
//
//	guard each name, else go to general
//	condition; jump-if-false otherwise
//	first branch; jump end
//	otherwise: second branch; jump end
//	general: all the words as they are written
//	end:
type choice struct {
	words    []scope.Word // the branches (the second first), the condition, and the builtin
	branches int
}

func (ch choice) length() int             { return len(ch.words) }
func (ch choice) condition() []scope.Word { return ch.words[ch.branches : len(ch.words)-1] }

// choiceAt recognises a choice at the start of words.
func (c *Compiler) choiceAt(words []scope.Word) (choice, bool) {
	if c.mode != Optimised || c.inlined[c.function] {
		return choice{}, false
	}
	branches := 0
	for branches < min(len(words), int(code.TwoWay)) && isBranch(&words[branches]) {
		branches++
	}
	pushed, mayBeFunction := 0, false
	for i := branches; branches > 0 && i < min(len(words), maxConditionWords); i++ {
		builtin := c.builtinOf(&words[i])
		switch {
		case builtin == nil && (words[i].Kind == syntax.Literal || words[i].Kind == syntax.Name):
			pushed, mayBeFunction = pushed+1, false
		case builtin == nil:
			return choice{}, false
		case int(builtin.Choice) == branches:
			return choice{words: words[:i+1], branches: branches}, pushed == 1 && !mayBeFunction
		case builtin.Result > code.GivesAnything || len(builtin.Params) > pushed:
			return choice{}, false
		default:
			pushed, mayBeFunction = pushed-len(builtin.Params)+1, builtin.Result == code.GivesAnything
		}
	}
	return choice{}, false
}

// isBranch reports whether a word is a function that can run as a part of the one around it.
func isBranch(word *scope.Word) bool {
	return word.Kind == syntax.Function && !word.Block.Function.Declares
}

func (c *Compiler) builtinOf(word *scope.Word) *code.Builtin {
	if word.Kind == syntax.Name {
		if b := word.Meaning(c.function); b != nil && b.Storage == scope.Builtin {
			return &c.Program.Builtins[b.Slot]
		}
	}
	return nil
}

func (c *Compiler) inline(ch choice, endsFunction bool) {
	chooser := &ch.words[len(ch.words)-1]
	guards := c.guardedCondition(ch.condition())
	otherwise := c.emit(chooser, code.Instr{Op: code.JumpIfFalse})
	var exits []int32
	for way := 1; way <= int(code.TwoWay); way++ {
		var body []scope.Word
		if way <= ch.branches {
			block := ch.words[ch.branches-way].Block
			body, c.inlined[block.Function] = block.Words, true
		}
		if c.words(body, endsFunction); !endsFunction {
			exits = append(exits, c.emit(chooser, code.Instr{Op: code.Jump}))
		}
		if way == 1 {
			c.land(otherwise)
		}
	}
	if len(guards) > 0 {
		c.land(guards...)
		for i := range ch.words {
			c.word(&ch.words[i], endsFunction && i == len(ch.words)-1)
		}
		c.words(nil, endsFunction)
	}
	c.land(exits...)
}

// guardedCondition compiles a condition after a guard for each of its names, and returns their addresses.
func (c *Compiler) guardedCondition(condition []scope.Word) (guards []int32) {
	isGuarded := func(word *scope.Word) bool { return word.Kind == syntax.Name && c.builtinOf(word) == nil }
	for i := range condition {
		if isGuarded(&condition[i]) {
			guards = append(guards, c.emit(&condition[i], code.Instr{Op: code.Guard}))
		}
	}
	for i, waiting := 0, guards; i < len(condition); i++ {
		if isGuarded(&condition[i]) {
			c.Program.Code[waiting[0]].B, waiting = c.here(), waiting[1:]
		}
		c.word(&condition[i], false)
	}
	return guards
}

// land makes jumps go to the next instruction.
func (c *Compiler) land(jumps ...int32) {
	for _, address := range jumps {
		c.Program.Code[address].A = c.here()
	}
}

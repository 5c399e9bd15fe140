package compile

import (
	"github.com/esorun/esorun/langs/intj/internal/syntax"
)

// maxConditionWords bounds the search for the end of a condition, which keeps compiling linear.
const maxConditionWords = 24

// maxBranches is how many `if` has.
const maxBranches = 2

// conditional is an `if` or a `when` that can become jumps, so that it makes no closures and no call.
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
type conditional struct {
	words    []Word // the branches (the second first), the condition, and the builtin
	branches int
}

func (c conditional) length() int       { return len(c.words) }
func (c conditional) condition() []Word { return c.words[c.branches : len(c.words)-1] }

// conditionalAt recognises a conditional at the start of words.
func (g *generator) conditionalAt(words []Word) (conditional, bool) {
	if g.mode != Optimised || g.inlined[g.function] {
		return conditional{}, false
	}
	branches := 0
	for branches < min(len(words), maxBranches) && isBranch(&words[branches]) {
		branches++
	}
	pushed, mayBeFunction := 0, false
	for i := branches; branches > 0 && i < min(len(words), maxConditionWords); i++ {
		builtin := g.builtinOf(&words[i])
		switch {
		case builtin == nil && (words[i].Kind == syntax.Literal || words[i].Kind == syntax.Name):
			pushed, mayBeFunction = pushed+1, false
		case builtin == nil:
			return conditional{}, false
		case builtin.Branches == branches:
			return conditional{words: words[:i+1], branches: branches}, pushed == 1 && !mayBeFunction
		case !builtin.Effect.pushesOne() || len(builtin.Params) > pushed:
			return conditional{}, false
		default:
			pushed, mayBeFunction = pushed-len(builtin.Params)+1, builtin.Effect == ReturnsAny
		}
	}
	return conditional{}, false
}

// isBranch reports whether a word is a function that can run as a part of the one around it.
func isBranch(word *Word) bool {
	return word.Kind == syntax.Function && !word.Block.Function.Declares
}

func (g *generator) builtinOf(word *Word) *Builtin {
	if word.Kind == syntax.Name {
		if b := word.BindingIn(g.function); b != nil && b.Storage == StorageBuiltin {
			return &g.program.Builtins[b.Slot]
		}
	}
	return nil
}

func (g *generator) inline(c conditional, endsFunction bool) {
	keyword := &c.words[len(c.words)-1]
	guards := g.guardedCondition(c.condition())
	otherwise := g.emit(keyword, Instr{Op: OpJumpIfFalse})
	var exits []int32
	for branch := 1; branch <= maxBranches; branch++ {
		var body []Word
		if branch <= c.branches {
			block := c.words[c.branches-branch].Block
			body, g.inlined[block.Function] = block.Words, true
		}
		g.words(body, endsFunction)
		if !endsFunction {
			exits = append(exits, g.emit(keyword, Instr{Op: OpJump}))
		}
		if branch == 1 {
			g.patchJumps(otherwise)
		}
	}
	if len(guards) > 0 {
		g.patchJumps(guards...)
		for i := range c.words {
			g.word(&c.words[i], endsFunction && i == len(c.words)-1)
		}
		g.words(nil, endsFunction)
	}
	g.patchJumps(exits...)
}

// guardedCondition compiles a condition after a guard for each of its names, and returns their addresses.
func (g *generator) guardedCondition(condition []Word) (guards []int32) {
	isGuarded := func(word *Word) bool { return word.Kind == syntax.Name && g.builtinOf(word) == nil }
	for i := range condition {
		if isGuarded(&condition[i]) {
			guards = append(guards, g.emit(&condition[i], Instr{Op: OpGuard}))
		}
	}
	for i, unpatched := 0, guards; i < len(condition); i++ {
		if isGuarded(&condition[i]) {
			g.program.Code[unpatched[0]].B, unpatched = g.here(), unpatched[1:]
		}
		g.word(&condition[i], false)
	}
	return guards
}

// patchJumps makes jumps go to the next instruction.
func (g *generator) patchJumps(jumps ...int32) {
	for _, address := range jumps {
		g.program.Code[address].A = g.here()
	}
}

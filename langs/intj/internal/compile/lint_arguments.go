package compile

import (
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

const bracketsHint = `( ) makes a function and groups nothing; a call needs no brackets, as in print + 1 2`

// checkArguments warns of brackets that were meant to group or to call, as in `and (a) (b)` and `print("a")`.
// It follows the top of the stack through a block, and forgets it at each word whose effect is not known.
func (l *linter) checkArguments(block *Block) {
	var stack []*Word // the word that pushed each value
	for i := range block.Words {
		l.meter.Poll()
		word := &block.Words[i]
		if word.Block != nil {
			l.checkArguments(word.Block)
		}
		builtin, binding := l.builtinOf(word), definitionOf(word)
		switch {
		case word.Kind == syntax.Import:
		case word.Kind == syntax.Bind:
			stack = stack[:max(len(stack)-1, 0)]
		case builtin != nil && builtin.Effect != UnknownEffect:
			below := max(len(stack)-len(builtin.Params), 0)
			l.checkBuiltinCall(word, builtin, stack[below:])
			stack = stack[:below]
			if builtin.Effect != ReturnsNothing {
				stack = append(stack, word)
			}
		case binding != nil && binding.Inner != nil:
			l.checkOwnCall(block.Words, i, binding)
			stack = nil
		case builtin != nil, word.Kind == syntax.Name && binding == nil:
			stack = nil
		default:
			stack = append(stack, word)
		}
	}
}

// checkBuiltinCall warns once if a builtin that calls nothing is given a function. The first argument is
// the last of args.
func (l *linter) checkBuiltinCall(call *Word, builtin *Builtin, args []*Word) {
	for i := range args {
		arg := args[len(args)-1-i]
		if arg.Kind != syntax.Function || !rejectsFunction(call, builtin, i, arg) {
			continue
		}
		mistake := value.Errorf("%q gets this function itself, and does not call it", builtin.Name).WithHint(bracketsHint)
		if builtin.Name == "and" || builtin.Name == "or" || builtin.Name == "not" {
			mistake.WithHint("a function always counts as true; leave out the brackets, or use if to run a test only when it is needed")
		}
		l.warn(arg, mistake)
		return
	}
}

// rejectsFunction reports whether a function in brackets makes no sense as an argument of a builtin.
func rejectsFunction(call *Word, builtin *Builtin, param int, function *Word) bool {
	switch builtin.Name {
	case "pop", "type", "==", "!=", "contains", "index_of":
		return false
	case "print", "write", "to_string", "panic":
		// They can show a function, so it takes a further sign: the look of a call, or work that is lost.
		return isAdjacent(call, function) || len(function.Block.Words) > 1
	case "push_array_front", "push_array_back", "set", "set_in":
		return builtin.Params[param] != "v"
	}
	return true
}

// isAdjacent reports whether a bracket follows a name without a space.
func isAdjacent(name, bracket *Word) bool {
	return int(name.At)+len(name.Text) == int(bracket.At)
}

// checkOwnCall warns of `add(1, 2)`, where add binds as many arguments as the brackets hold.
func (l *linter) checkOwnCall(words []Word, call int, callee *Binding) {
	if call == 0 || !startsLine(words, call-1) {
		return
	}
	name, function := &words[call], &words[call-1]
	if function.Kind != syntax.Function || !isAdjacent(name, function) {
		return
	}
	lines := 0
	for i := range function.Block.Words {
		if startsLine(function.Block.Words, i) {
			lines++
		}
	}
	if lines > 1 && lines == paramsOf(callee.Inner) && isOnOneLine(function) {
		l.warn(function, value.Errorf("%q gets one function here, not %d arguments", value.Shorten(name.Text), lines).WithHint(bracketsHint))
	}
}

// paramsOf returns how many names a function binds before it does anything else.
func paramsOf(function *Block) int {
	for i := range function.Words {
		if function.Words[i].Kind != syntax.Bind {
			return i
		}
	}
	return len(function.Words)
}

func isOnOneLine(bracket *Word) bool {
	return !strings.Contains(bracket.Scope.Module.Source.Text[bracket.At:bracket.End], "\n")
}

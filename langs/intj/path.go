package intj

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// stackName is the root of the paths into the stack, as in stack[0], unless the program binds that name.
const stackName = "stack"

// path is how a user of the debugger names a value: users[2].name, or stack[0]["a key"].
type path struct {
	name  string // folded; empty for the stack, whose index is then the first step
	steps []pathStep
}

// pathStep leads from an array or an object to a member.
type pathStep struct {
	key     string
	index   int
	isIndex bool
}

func usageErrorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
}

// parsePath reads a path. A name may have dots, so the longest that the program has is taken.
func (t *traceable) parsePath(text string) (p path, err error) {
	bindings := t.names().bindings
	root, _, _ := strings.Cut(text, "[")
	for bindings[syntax.Fold(root)] == nil && strings.Contains(root, ".") {
		root = root[:strings.LastIndexByte(root, '.')]
	}
	if p.name = syntax.Fold(root); bindings[p.name] == nil {
		if root != stackName && root != t.stackRoot() {
			return p, t.unknownName(root)
		}
		p.name = ""
	}
	for rest := text[len(root):]; rest != ""; {
		step, size := parseStep(rest)
		if size == 0 {
			return p, usageErrorf("%.60q is no path", text).WithHint(`a path is like users[2].name or table["a key"]`)
		}
		p.steps, rest = append(p.steps, step), rest[size:]
	}
	return p, nil
}

// stackRoot returns a name for the stack that no binding has.
func (t *traceable) stackRoot() string {
	if t.names().bindings[stackName] != nil {
		return "(" + stackName + ")"
	}
	return stackName
}

func (t *traceable) unknownName(name string) error {
	failure := usageErrorf("the program binds no name %q", value.Shorten(name))
	if nearest, found := suggest.Nearest(syntax.Fold(name), t.names().sorted()); found {
		failure.WithHint(fmt.Sprintf("did you mean %q?", nearest))
	}
	return failure
}

// parseStep reads the step at the start of a text, and returns its size, or 0 if there is none.
func parseStep(text string) (step pathStep, size int) {
	if text[0] == '.' {
		step.key = text[1:]
		if end := strings.IndexAny(step.key, ".["); end >= 0 {
			step.key = step.key[:end]
		}
		if step.key == "" {
			return step, 0
		}
		return step, 1 + len(step.key)
	}
	inner, err := strconv.QuotedPrefix(text[1:])
	if err == nil {
		step.key, err = strconv.Unquote(inner)
	} else {
		inner, _, _ = strings.Cut(text[1:], "]")
		step.index, err = strconv.Atoi(inner)
		step.isIndex = true
	}
	if err != nil || text[0] != '[' || !strings.HasPrefix(text[1+len(inner):], "]") {
		return step, 0
	}
	return step, len(inner) + 2
}

func (s pathStep) String() string {
	isPlain := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	switch {
	case s.isIndex:
		return "[" + strconv.Itoa(s.index) + "]"
	case s.key != "" && strings.TrimFunc(s.key, isPlain) == "":
		return "." + s.key
	}
	return "[" + strconv.Quote(s.key) + "]"
}

// member returns what the step leads to from a value, which may be unbound.
func (s pathStep) member(of value.Value) value.Value {
	if array := of.AsArray(); array != nil && s.isIndex && 0 <= s.index && s.index < array.Len() {
		return array.At(s.index)
	}
	if object := of.AsObject(); object != nil && !s.isIndex {
		if member, isThere := object.Get(s.key); isThere {
			return member
		}
	}
	return value.Unbound()
}

func follow(v value.Value, steps []pathStep) value.Value {
	for _, step := range steps {
		v = step.member(v)
	}
	return v
}

// replaced returns a value with another at the end of some steps that exist. An array changes in place, for all
// who hold it. An object never changes, so whoever holds it on the way gets a new one.
func replaced(heap *value.Heap, whole value.Value, steps []pathStep, part value.Value) value.Value {
	if len(steps) == 0 {
		return part
	}
	step := steps[0]
	old := step.member(whole)
	switch member := replaced(heap, old, steps[1:], part); {
	case member == old:
	case step.isIndex:
		heap.SetItem(whole.AsArray(), step.index, member)
	default:
		return heap.With(whole.AsObject(), step.key, member).Value()
	}
	return whole
}

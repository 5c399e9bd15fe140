// Package library is INTJ's standard library.
//
// It is one table of [vm.Builtin], which all runs share. A function keeps no state of its own: it gets the
// machine, makes values on its heap, spends its steps, and reaches the outside only through its world.
//
// Each file holds one group of functions with their help texts, from which docs/intj-library.md is made.
package library

import (
	"slices"
	"strings"
	"sync"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

//go:generate go test -run TestReferenceIsCurrent -update

// group is a section of the library's reference.
type group struct {
	title    string
	builtins []vm.Builtin
}

func groups() []group {
	return []group{
		{"Values", valueFunctions()},
		{"Stack", stackFunctions()},
		{"Numbers", numberFunctions()},
		{"Tests", testFunctions()},
		{"Control", controlFunctions()},
		{"Arrays", slices.Concat(arrayFunctions(), iterationFunctions(), recordFunctions())},
		{"Objects", append(objectFunctions(), reshapeFunctions()...)},
		{"Strings", slices.Concat(stringFunctions(), formatFunctions(), conversionFunctions())},
		{"JSON", jsonFunctions()},
		{"Regular expressions", regexFunctions()},
		{"System", systemFunctions()},
		{"By permission", permittedFunctions()},
	}
}

// tables are built at first use, so that a run of another language does not pay for them.
var tables = sync.OnceValues(func() (builtins []vm.Builtin, declarations []compile.Builtin) {
	for _, group := range groups() {
		builtins = append(builtins, group.builtins...)
	}
	declarations = make([]compile.Builtin, len(builtins))
	for i := range builtins {
		declarations[i] = builtins[i].Builtin
	}
	return builtins, declarations
})

// Builtins returns the functions for a machine. The caller must not change them.
func Builtins() []vm.Builtin {
	builtins, _ := tables()
	return builtins
}

// Declarations returns the same functions in the same order, as the compiler sees them.
func Declarations() []compile.Builtin {
	_, declarations := tables()
	return declarations
}

// declare returns a builtin without its code. Usage is how a call is written.
func declare(usage, help string, effect compile.StackEffect) vm.Builtin {
	words := strings.Fields(usage)
	return vm.Builtin{Builtin: compile.Builtin{Name: words[0], Params: words[1:], Help: help, Effect: effect}}
}

// function returns a builtin that replaces its arguments with one value, which is no function.
func function(usage, help string, call func(*vm.Machine, vm.Args) value.Value) vm.Builtin {
	b := declare(usage, help, compile.ReturnsData)
	b.Call = call
	return b
}

// procedure returns a builtin that drops its arguments and pushes nothing.
func procedure(usage, help string, call func(*vm.Machine, vm.Args)) vm.Builtin {
	b := declare(usage, help, compile.ReturnsNothing)
	b.Call = func(m *vm.Machine, a vm.Args) value.Value {
		call(m, a)
		return value.Value{}
	}
	return b
}

// stackOperation returns a builtin that pops and pushes for itself.
func stackOperation(usage, help string, fastPath compile.FastPath, call func(*vm.Machine, vm.Args)) vm.Builtin {
	b := procedure(usage, help, call)
	b.Effect, b.FastPath = compile.UnknownEffect, fastPath
	return b
}

// higherOrder returns a builtin that calls functions.
func higherOrder(usage, help string, resume func(*vm.Machine, vm.Args) vm.Next) vm.Builtin {
	b := declare(usage, help, compile.UnknownEffect)
	b.Resume = resume
	return b
}

// weak returns a builtin that never hides a program's own name; see [compile.Builtin.IsWeak].
func weak(b vm.Builtin) vm.Builtin {
	b.IsWeak = true
	return b
}

func allWeak(builtins ...vm.Builtin) []vm.Builtin {
	for i := range builtins {
		builtins[i] = weak(builtins[i])
	}
	return builtins
}

func newString(m *vm.Machine, text string) value.Value { return m.NewString(text).Value() }

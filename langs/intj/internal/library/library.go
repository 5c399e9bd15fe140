// Package library is INTJ's standard library. Each file holds one group of functions with their help
// texts, from which docs/intj-library.md is made.
package library

import (
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

//go:generate go test -run TestReferenceIsCurrent -update

// Library is the library of one session.
type Library struct {
	// World takes all effects.
	World world.World

	m        *vm.Machine
	args     []string
	limits   sdk.Limits
	symbols  map[string]int // the index of each among the values that the machine keeps
	patterns map[string]*pattern
}

// Group is a section of the library.
type Group struct {
	Title    string
	Builtins []vm.Builtin
}

// New returns the library for a machine.
func New(m *vm.Machine, env sdk.Env) *Library {
	return &Library{m: m, args: env.Args, limits: env.Limits, symbols: map[string]int{}, patterns: map[string]*pattern{}}
}

// Groups returns all the functions.
func (l *Library) Groups() []Group {
	return []Group{
		{"Values", l.values()},
		{"Stack", l.stack()},
		{"Numbers", l.numbers()},
		{"Tests", l.tests()},
		{"Control", l.control()},
		{"Arrays", append(l.arrays(), l.iteration()...)},
		{"Objects", l.objects()},
		{"Strings", append(l.strings(), l.conversions()...)},
		{"JSON", l.json()},
		{"Regular expressions", l.regex()},
		{"System", l.system()},
		{"By permission", l.permitted()},
	}
}

// declare returns a builtin without its code. Usage is how a call is written.
func declare(usage, help string, result code.Result) vm.Builtin {
	words := strings.Fields(usage)
	return vm.Builtin{Builtin: code.Builtin{Name: words[0], Params: words[1:], Help: help, Result: result}}
}

// function returns a builtin that replaces its arguments with one value, which is no function.
func function(usage, help string, call func(vm.Args) value.Value) vm.Builtin {
	b := declare(usage, help, code.GivesData)
	b.Call = call
	return b
}

// procedure returns a builtin that drops its arguments and pushes nothing.
func procedure(usage, help string, call func(vm.Args)) vm.Builtin {
	b := declare(usage, help, code.GivesNothing)
	b.Call = func(a vm.Args) value.Value {
		call(a)
		return value.Value{}
	}
	return b
}

// shuffle returns a builtin that pops and pushes for itself.
func shuffle(usage, help string, shortcut code.Shortcut, call func(vm.Args)) vm.Builtin {
	b := procedure(usage, help, call)
	b.Result, b.Shortcut = code.Rearranges, shortcut
	return b
}

// caller returns a builtin that calls functions.
func caller(usage, help string, step func(vm.Args) vm.Next) vm.Builtin {
	b := declare(usage, help, code.Rearranges)
	b.Step = step
	return b
}

// givingWay returns a builtin that never hides a program's own name; see [code.Builtin.GivesWay].
func givingWay(b vm.Builtin) vm.Builtin {
	b.GivesWay = true
	return b
}

func (l *Library) text(text string) value.Value { return l.m.NewString(text).Value() }

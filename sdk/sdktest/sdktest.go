// Package sdktest checks a language against all that esorun expects of it, in one call:
//
//	func TestLanguage(t *testing.T) {
//		sdktest.Check(t, language, sdktest.Suite{Examples: "examples", Invalid: "?", Endless: "+[]"})
//	}
//
// It calls the language as a plugin process would, but needs no esorun binary. A later release may check more of
// what package sdk promises.
package sdktest

import (
	"context"
	"errors"
	"testing"

	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/sdk"
)

// Suite is the programs that a language is tried with. Only Examples is required. Leave out a program that the
// language cannot express, and its checks are skipped.
type Suite struct {
	// Examples is a folder of tests for "esorun test": each program that has one of the language's extensions and a
	// NAME.out, with its NAME.in and NAME.args. Of the flags in NAME.args, only those that set options are understood,
	// and an example with another is skipped. Each example runs some dozens of times, so it should be quick.
	Examples string

	Invalid string // has a syntax error
	Failing string // prints something, and then has a runtime error
	Endless string // loops for ever, without input, output or more memory
	Greedy  string // takes more memory for ever

	// Entries are entered into a REPL in turn, and together print EntriesOutput. A later one should print what an
	// earlier one has stored. Invalid and Endless are tried as entries too.
	Entries       []string
	EntriesOutput string

	// Options are set for every program, unless an example's NAME.args says otherwise.
	Options map[string]sdk.Value
}

// Check runs a subtest for each of these, on the portable engine and on the default one:
//
//   - The descriptor is well formed, and each option accepts its own default.
//   - Each example passes the check and prints its NAME.out, also while other runs are in progress. No beginning of it
//     makes the check panic.
//   - The limits on steps and memory, a context that ends, and a failed read or write each end a run.
//   - A syntax error and a runtime error have their kind and a position in the source, and no output is lost.
//   - Each of [sdk.Compiler], [sdk.Tracer], [sdk.Interactive], [sdk.Disassembler], [sdk.Analyser] and
//     [sdk.RecognitionExplainer] that the language implements keeps its contract, and agrees with a plain run. So do
//     the optional interfaces of its sessions and stepped runs.
func Check(t *testing.T, language sdk.Language, suite Suite) {
	t.Helper()
	checks, err := plan(language, suite)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range checks {
		t.Run(c.name, func(t *testing.T) {
			t.Helper()
			err := c.run(t.Context())
			if reason, ok := errors.AsType[skipped](err); ok {
				t.Skip(reason)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

// check is one subtest.
type check struct {
	name string
	test func(context.Context) error
}

func (c check) run(ctx context.Context) error {
	return contract.Safely(func() error { return c.test(ctx) })
}

// skipped is why a check cannot be made.
type skipped string

func (s skipped) Error() string { return string(s) }

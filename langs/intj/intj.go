// Package intj implements INTJ, lumiknit's stack language of which every JSON and JSON5 document is a
// program, with a standard library of our own. docs/intj.md is the manual.
//
// INTJ has closures and garbage, so it does not use the engine of the other languages but a bytecode machine
// of its own. This package joins its parts into a run, a REPL and a program for the debugger. Each of the
// inner packages hides one decision:
//
//	value       how values lie in memory, and how steps and memory are counted
//	syntax      how INTJ and JSON5 are written
//	compile     what each name means, and which bytecode a word becomes
//	specialise  which register code the bytecode becomes once it has run often
//	vm          how both run: calls, closures, errors
//	library     what the built-in functions do
//	world       what a program may see or change outside itself
package intj

import (
	"context"
	"math"
	"time"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

const (
	printStackOption = "print_stack"
	seedOption       = "seed"
)

// Language is INTJ, as an [sdk.Language], an [sdk.Compiler], an [sdk.Disassembler], an [sdk.Interactive] and
// an [sdk.Tracer].
type Language struct{}

// Describe returns INTJ's name, extension and options.
func (Language) Describe() sdk.Descriptor {
	return sdk.Descriptor{
		Name:       "intj",
		Summary:    "Intelligent JSON, by lumiknit",
		Extensions: []string{"intj"},
		Options: []sdk.Option{
			{Name: printStackOption, Default: sdk.Bool(false), Help: "print the stack as JSON when the program ends, the top first"},
			{Name: seedOption, Default: sdk.Int(-1), Range: &sdk.Range{Min: -1, Max: math.MaxInt64}, Help: "fixes the numbers that random gives; with -1 they differ from run to run"},
			{Name: world.AllowRead, Default: sdk.Bool(false), Permission: true, Help: "let read_file and file_exists see files"},
			{Name: world.AllowWrite, Default: sdk.Bool(false), Permission: true, Help: "let write_file make and replace files"},
			{Name: world.AllowEnv, Default: sdk.Bool(false), Permission: true, Help: "let getenv see environment variables"},
			{Name: world.AllowNet, Default: sdk.List(), Permission: true, Help: "the hosts that fetch may reach, each HOST or HOST:PORT"},
		},
	}
}

// Check compiles the program with its imports, and warns of what is likely to fail or to give a wrong result.
func (Language) Check(ctx context.Context, program sdk.Program) (warnings []sdk.Diagnostic, err error) {
	err = inspect(ctx, program, compile.Plain, func(e *executable) { warnings = e.compiler.Warnings(e.modules) })
	return warnings, err
}

// Compile compiles the program with its imports, for any number of runs. INTJ has one engine. The code and
// its constants must fit [sdk.DefaultMaxMemory], and count against the memory limit of each run.
func (Language) Compile(ctx context.Context, program sdk.Program, _ sdk.Engine) (sdk.Compiled, error) {
	e, err := build(ctx, program, compile.Optimised, sdk.Limits{})
	if err != nil {
		return nil, err
	}
	return &compiled{executable: e}, nil
}

// Run runs the program. One that calls exit with a code other than 0 gives an error of kind [sdk.Exited].
//
// It is [Language.Compile] and one run, except that the memory limit already holds while it compiles, and
// that the run needs no copy of the constants.
func (Language) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	began := time.Now()
	e, err := build(ctx, program, compile.Optimised, env.Limits)
	compileTime := time.Since(began)
	if err != nil {
		return sdk.Stats{CompileTime: compileTime}, err
	}
	stats, err := e.run(ctx, e.takeOver(), env, world.NewSystem(ctx, env, e.permissions))
	stats.CompileTime = compileTime
	return stats, err
}

// Disassemble lists the bytecode of the program and its imports.
func (Language) Disassemble(ctx context.Context, program sdk.Program, optimised bool) (listing string, err error) {
	mode := compile.Plain
	if optimised {
		mode = compile.Optimised
	}
	err = inspect(ctx, program, mode, func(e *executable) { listing = e.compiler.Program().Listing(e.heap) })
	return listing, err
}

// inspect compiles a program, and looks at it without running it.
func inspect(ctx context.Context, program sdk.Program, mode compile.Mode, look func(*executable)) error {
	e, err := build(ctx, program, mode, sdk.Limits{})
	if err != nil {
		return err
	}
	failure := interruptibly(ctx, e.heap, func() *sdk.Error {
		look(e)
		return nil
	})
	if failure != nil {
		return failure
	}
	return nil
}

// Package compile turns INTJ sources into the bytecode that package vm runs.
//
// [Compiler.Add] takes a source through three stages, each of which has its files:
//
//   - The loader (load.go) parses the source and all that it imports, each file once.
//   - The resolver (resolve.go, scope.go) finds the binding that each name stands for, and gives each binding
//     a slot. The words of a function run once each and in order, so whether its own binding has run is known
//     here. An inner function may be called at any time, so its name leads to the nearest binding and, while
//     that has not run, along [Binding.Outer] to the next.
//   - The code generator (generate.go) emits about one instruction (instr.go) for each word. When it optimises,
//     it turns `if` and `when` into jumps (inline.go). For a debugger, it marks the instructions that have a fast
//     path (fastpaths.go).
//
// The resolved words stay in the [Program], for error messages, `help` and the debugger. The warnings of
// [Compiler.Warnings] (lint*.go) are found in them too.
package compile

import (
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// Mode is a way to compile.
type Mode int

// The modes.
const (
	Optimised Mode = iota // also at run time; see package specialise
	Plain                 // each word becomes its own instruction, with no jumps
	Stepping              // no jumps either, and a stop for the debugger before each word
)

// Config sets up a [Compiler].
type Config struct {
	Program  sdk.Program // decides what imports may read
	Builtins []Builtin
	Mode     Mode

	// Interactive makes each source an entry of a REPL: it sees the bindings of those before it, may bind a
	// name again, and may use one that only a later entry binds.
	Interactive bool
}

// Compiler builds a program from one source, or from the entries of a REPL.
type Compiler struct {
	heap      *value.Heap
	loader    *loader
	resolver  *resolver
	generator *generator
}

// New returns a compiler that makes the program's constants on a heap, and charges it for the code.
func New(heap *value.Heap, config Config) *Compiler {
	isStepping := config.Mode == Stepping
	return &Compiler{
		heap:      heap,
		loader:    newLoader(config.Program, heap, syntax.Options{KeepBrackets: isStepping}),
		resolver:  newResolver(heap.Meter, config.Builtins, resolverOptions{interactive: config.Interactive, shareAll: isStepping}),
		generator: newGenerator(heap.Meter, config.Builtins, config.Mode),
	}
}

// Program returns the code so far. Later calls of [Compiler.Add] extend it in place.
func (c *Compiler) Program() *Program { return c.generator.program }

// Scope returns the top-level scope of the last source that was added.
func (c *Compiler) Scope() *Scope { return c.resolver.top }

// Add compiles a source. It returns its module, followed by those that it is the first to import. It spends
// none of the run's steps.
func (c *Compiler) Add(source sdk.Source) (modules []*Module, err *sdk.Error) {
	c.heap.Uncounted(func() { modules, err = c.add(source) })
	return modules, err
}

func (c *Compiler) add(source sdk.Source) (modules []*Module, err *sdk.Error) {
	files, err := c.loader.load(source)
	if err != nil {
		return nil, err
	}
	current := &c.resolver.current
	failure := value.Catch(func() {
		modules = c.resolver.resolveAll(files)
		current = &c.generator.current
		for _, module := range modules {
			c.generator.addModule(module)
		}
	})
	c.Program().Globals = c.resolver.globals
	if failure == nil {
		return modules, nil
	}
	c.loader.undo()
	if *current == nil {
		return nil, failure.Err
	}
	return nil, failure.At((*current).Position())
}

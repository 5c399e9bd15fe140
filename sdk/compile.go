package sdk

import (
	"context"
	"time"
)

// Compiler is a [Language] that can compile a program once, to run it many times.
type Compiler interface {
	// Compile does all that needs no [Env]: it reads the program with its includes and imports, and
	// translates it for the engine. It returns soon after ctx is done, and does not keep ctx.
	Compile(ctx context.Context, program Program, engine Engine) (Compiled, error)
}

// Compiled is a program that is ready to run. Its methods may be called from several goroutines.
type Compiled interface {
	// Run is [Language.Run] for this program. Each run starts from fresh state, and has the arguments,
	// input, output and limits of its own env; env.Engine is ignored. The statistics are of this run
	// alone, so their CompileTime leaves out [Compiler.Compile].
	Run(ctx context.Context, env Env) (Stats, error)

	// Close waits for the runs in progress, and then releases what the garbage collector cannot, such as
	// machine code. After that Run fails with a [UsageError], and Close does nothing.
	Close()
}

// CompileAndRun implements [Language.Run] for a [Compiler]: it compiles the program, runs it once and
// closes it. The statistics include the time that compiling took.
func CompileAndRun(ctx context.Context, compiler Compiler, program Program, env Env) (Stats, error) {
	began := time.Now()
	compiled, err := compiler.Compile(ctx, program, env.Engine)
	compileTime := time.Since(began)
	if err != nil {
		return Stats{CompileTime: compileTime}, err
	}
	defer compiled.Close()
	stats, err := compiled.Run(ctx, env)
	stats.CompileTime += compileTime
	return stats, err
}

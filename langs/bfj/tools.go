package bfj

import (
	"context"
	"fmt"
	"strconv"

	"github.com/esorun/esorun/langs/bfj/internal/compile"
	"github.com/esorun/esorun/sdk"
)

// Prepare compiles the program for stepping. Each command is a step.
func (l Language) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	return built(l).Prepare(ctx, program, env)
}

// Prepare compiles the program for stepping. Each command is a step.
func (c Classic) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	return built(c).Prepare(ctx, program, env)
}

// OpenSession starts the command mode. Each entry starts on cleared cells, unless keep_memory is set.
func (l Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	_, options, err := l.configure(program, env.Args)
	if err != nil {
		return nil, err
	}
	language := built(l)
	language.Greeting = sdk.Greeting{Banner: banner(options), Prompt: "=> ", Farewell: "BrainFuckJ terminated."}
	return language.OpenSession(program, env)
}

func banner(options compile.Options) string {
	modeNames := map[compile.Mode]string{}
	for name, mode := range modes {
		modeNames[mode] = name
	}
	depth := strconv.FormatInt(options.MaxCalls, 10)
	if options.MaxCalls < 0 {
		depth = "unlimited"
	}
	return fmt.Sprintf(`BrainFuckJ's command mode, with these settings:
  memory size: %d
  stack depth: %s
  input mode: %s
  output mode: %s
  keep memory: %t
":help" lists the commands, and "exit" leaves.`, options.Ring, depth, modeNames[options.Input], modeNames[options.Output], options.KeepsCells)
}

// OpenSession starts a REPL, whose entries share the tape and the pointer.
func (c Classic) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	return built(c).OpenSession(program, env)
}

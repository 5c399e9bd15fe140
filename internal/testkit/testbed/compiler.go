package testbed

import (
	"context"
	"io"
	"os"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// ClosedMark is the file that the compiling toy makes, in the working directory, when it closes a program.
const ClosedMark = "closed"

// compilingToy is the [Toy] as an [sdk.Compiler]. It obeys the lines before "then" while it compiles, and the
// others in each run.
type compilingToy struct{ Toy }

func (t compilingToy) Compile(ctx context.Context, program sdk.Program, _ sdk.Engine) (sdk.Compiled, error) {
	early, late, found := strings.Cut(program.Source.Text, "then\n")
	if !found {
		return compiledToy{program}, nil
	}
	program.Source.Text = early
	_, err := t.Run(ctx, program, sdk.Env{Output: io.Discard})
	program.Source.Text = late
	return compiledToy{program}, err
}

type compiledToy struct{ program sdk.Program }

func (c compiledToy) Run(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
	return Toy{}.Run(ctx, c.program, env)
}

func (compiledToy) Close() { _ = os.WriteFile(ClosedMark, nil, 0o666) } // A test misses the file.

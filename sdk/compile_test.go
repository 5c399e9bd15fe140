package sdk_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

// echo is a language that prints its program, its arguments and its input, at a step for each byte.
type echo struct{ open *int } // counts the compiled programs that are not closed

func (echo) Describe() sdk.Descriptor { return sdk.Descriptor{Name: "echo"} }

func (echo) Check(_ context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	if program.Source.Text == "" {
		return nil, sdk.Errorf(sdk.SyntaxError, sdk.Position{}, "nothing to say")
	}
	return nil, nil
}

func (e echo) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	return sdk.CompileAndRun(ctx, e, program, env)
}

func (e echo) Compile(ctx context.Context, program sdk.Program, _ sdk.Engine) (sdk.Compiled, error) {
	time.Sleep(time.Millisecond)
	if _, err := e.Check(ctx, program); err != nil {
		return nil, err
	}
	*e.open++
	return &compiledEcho{echo: e, text: program.Source.Text}, nil
}

type compiledEcho struct {
	echo
	text string

	inUse  sync.RWMutex
	closed bool
}

func (c *compiledEcho) Run(_ context.Context, env sdk.Env) (sdk.Stats, error) {
	c.inUse.RLock()
	defer c.inUse.RUnlock()
	if c.closed {
		return sdk.Stats{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the program is closed")
	}
	input, err := io.ReadAll(env.Input)
	if err != nil {
		return sdk.Stats{}, err
	}
	said := fmt.Sprint(c.text, env.Args, string(input))
	stats := sdk.Stats{Steps: int64(len(said))}
	switch limits := env.Limits; {
	case limits.MaxSteps > 0 && stats.Steps > limits.MaxSteps:
		return stats, limits.StepsError(sdk.Position{})
	case limits.MaxOutput > 0 && stats.Steps > limits.MaxOutput:
		_, _ = io.WriteString(env.Output, said[:limits.MaxOutput])
		return stats, limits.OutputError(sdk.Position{})
	}
	_, err = io.WriteString(env.Output, said)
	return stats, err
}

func (c *compiledEcho) Close() {
	c.inUse.Lock()
	defer c.inUse.Unlock()
	if !c.closed {
		c.closed = true
		*c.open--
	}
}

func TestCompileAndRun(t *testing.T) {
	for text, want := range map[string]string{"hi": "hi[]!", "": ""} {
		language := echo{open: new(int)}
		var output strings.Builder
		stats, err := language.Run(t.Context(), sdk.Program{Source: sdk.Source{Text: text}}, sdk.Env{Input: strings.NewReader("!"), Output: &output})
		if output.String() != want || (err != nil) != (text == "") {
			t.Errorf("%q gave %q and %v, want %q", text, &output, err, want)
		}
		if stats.CompileTime < time.Millisecond || *language.open != 0 {
			t.Errorf("%q took %v to compile, and left %d programs open", text, stats.CompileTime, *language.open)
		}
	}
}

func TestCompiledProgram(t *testing.T) {
	langtest.RunCompiled(t, echo{open: new(int)}, langtest.Trial{Text: "hi"}, []langtest.Case{
		{Name: "alone", Output: "hi[]"},
		{Name: "arguments and input", Trial: langtest.Trial{Args: []string{"a", "b"}, Input: "c"}, Output: "hi[a b]c"},
	})
}

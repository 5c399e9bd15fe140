// Esorun-lang-deadfish is Jonathan Todd Skinner's Deadfish, as a plugin on the Go SDK. docs/plugins.md
// walks through it.
package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/serve"
)

func main() { serve.Main(deadfish{}) }

type deadfish struct{}

func (deadfish) Describe() sdk.Descriptor {
	return sdk.Descriptor{
		Name: "deadfish", Summary: "Deadfish, by Jonathan Todd Skinner", Extensions: []string{"df"},
		Options: []sdk.Option{
			{Name: "output", Help: "what 'o' writes", Default: sdk.Text("number"), Choices: []string{"number", "char"}},
		},
	}
}

func (deadfish) Check(_ context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	for offset, command := range program.Source.Text {
		if !strings.ContainsRune("idso \t\n", command) {
			return nil, sdk.Errorf(sdk.SyntaxError, program.Source.Position(offset), "unknown command '%c'", command).
				WithHint("the commands are i, d, s and o")
		}
	}
	return nil, nil
}

func (d deadfish) Run(ctx context.Context, program sdk.Program, env sdk.Env) (stats sdk.Stats, err error) {
	if _, err := d.Check(ctx, program); err != nil {
		return stats, err
	}
	format := "%d\n"
	if program.Options["output"].Text() == "char" {
		format = "%c"
	}
	var value int64
	for offset, command := range program.Source.Text {
		if !strings.ContainsRune("idso", command) {
			continue
		}
		if limit := env.Limits.MaxSteps; limit > 0 && stats.Steps == limit {
			return stats, env.Limits.StepsError(program.Source.Position(offset))
		}
		stats.Steps++
		switch command {
		case 'i':
			value++
		case 'd':
			value--
		case 's':
			value *= value
		case 'o':
			_, err = fmt.Fprintf(env.Output, format, value)
		}
		switch {
		case err != nil || ctx.Err() != nil:
			return stats, cmp.Or(err, ctx.Err())
		case value > math.MaxInt32:
			return stats, sdk.Errorf(sdk.RuntimeError, program.Source.Position(offset), "the value outgrows 32 bits")
		case value == -1 || value == 256: // The language's famous check lets 289 pass.
			value = 0
		}
	}
	return stats, nil
}

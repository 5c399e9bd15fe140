// Esorun-lang-whitespace is Whitespace 0.3, by Edwin Brady and Chris Morris, as a plugin on package builder.
// parse.go reads a program, compile.go describes it as a machine with a stack and a heap, and analyse.go
// explains it to an editor. README.md says how it differs from the authors' interpreter.
package main

import (
	"context"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/serve"
)

func main() { serve.MainConfined(whitespace) }

// language adds an interface to those that the builder provides.
type language struct{ builder.Language }

var whitespace = language{builder.Language{
	Descriptor: sdk.Descriptor{
		Name: "whitespace", Summary: "Whitespace 0.3, by Edwin Brady and Chris Morris", Extensions: []string{"ws"},
		Options: []sdk.Option{
			{Name: "eof", Help: "what readc stores at the end of the input", Default: sdk.Int(0), Choices: []string{"0", "-1"}},
		},
		ASCIIOnly: true,
	},
	Build: build,
}}

func build(_ context.Context, b *builder.Builder, program sdk.Program) error {
	instructions, err := parse(program.Source)
	if err != nil {
		return err
	}
	b.MapSource(program.Source.Text, listing{program.Source, instructions})
	return compile(b, program, instructions)
}

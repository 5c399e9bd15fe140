// Esorun-lang-deadfish is Jonathan Todd Skinner's Deadfish, as a plugin on package builder.
package main

import (
	"context"
	"math"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/serve"
)

func main() { serve.Main(deadfish) }

var deadfish = builder.Language{Build: build, Descriptor: sdk.Descriptor{
	Name: "deadfish", Summary: "Deadfish, by Jonathan Todd Skinner", Extensions: []string{"df"},
	Options: []sdk.Option{{Name: "output", Help: "what 'o' writes", Default: sdk.Text("number"), Choices: []string{"number", "char"}}},
}}

func build(_ context.Context, b *builder.Builder, program sdk.Program) error {
	value, zero, output := b.NewVariable("value", builder.Int64), b.Const(0), b.PrintNumberLine
	if program.Options["output"].Text() == "char" {
		output = b.PrintChar
	}
	b.Show(b.Variables("variables", value))
	overflow := b.NewFault(builder.FaultSpec{Name: "overflow", Message: "the value outgrows 32 bits"})
	for offset, command := range program.Source.Text {
		if command == ' ' || command == '\t' || command == '\n' {
			continue
		}
		b.Instruction(builder.Instruction{At: offset, Text: string(command)})
		b.Tick() // There are no loops, so each command counts as a step.
		switch command {
		case 'i':
			b.Increase(value, 1)
		case 'd':
			b.Increase(value, -1)
		case 's':
			b.Set(value, b.Binary(builder.Mul, value, value))
		case 'o':
			output(value)
		default:
			return sdk.Errorf(sdk.SyntaxError, program.Source.Position(offset), "unknown command '%c'", command).
				WithHint("the commands are i, d, s and o")
		}
		b.FailIf(value, builder.Greater, b.Const(math.MaxInt32), overflow, value)
		for _, edge := range []int64{-1, 256} { // The language's famous check lets 289 pass.
			b.Set(value, b.Select(value, builder.Equal, b.Const(edge), zero, value))
		}
	}
	return nil
}

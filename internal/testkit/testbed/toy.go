package testbed

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/esorun/esorun/internal/wire"
	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/serve"
)

// ServeToyIfAsked makes a test binary the plugin for [Toy] when a host has started it. TestMain calls
// it first.
func ServeToyIfAsked() {
	if os.Getenv(wire.Handshake.MagicCookieKey) != "" {
		serve.Main(served()...)
		os.Exit(0)
	}
}

// Environment variables that change the plugin, if they are set.
const (
	RivalVariable    = "TOY_HAS_RIVAL" // it serves [Rival] too
	CompilerVariable = "TOY_COMPILES"  // the toy is an [sdk.Compiler]
)

func served() []sdk.Language {
	if os.Getenv(RivalVariable) != "" {
		return []sdk.Language{Rival{}, Toy{}}
	}
	if os.Getenv(CompilerVariable) != "" {
		return []sdk.Language{compilingToy{}}
	}
	return []sdk.Language{Toy{}}
}

// Rival is the toy under another name and with another size. It shares the extension "toy".
type Rival struct{ Toy }

// Describe declares one option that the toy has, and one that it lacks.
func (Rival) Describe() sdk.Descriptor {
	return sdk.Descriptor{
		Name: "rival", Extensions: []string{"toy"},
		Options: []sdk.Option{{Name: "size", Default: sdk.Int(3)}, {Name: "spite", Default: sdk.Bool(false)}},
	}
}

// Recognise claims a program that mentions it.
func (Rival) Recognise(source sdk.Source) bool { return strings.Contains(source.Text, "rival") }

// ExplainRecognition gives a reason that is no UTF-8, as one that quotes a source may be.
func (Rival) ExplainRecognition(sdk.Source) string { return "it says rival\xff" }

// Toy is a language with one command on each line, for each thing that a plugin may do to its host.
type Toy struct{}

// Describe declares an option of every type.
func (Toy) Describe() sdk.Descriptor {
	return sdk.Descriptor{
		Name: "toy", Summary: "a language for tests", Extensions: []string{"toy", "plaything"},
		Options: []sdk.Option{
			{Name: "size", Aliases: []string{"width"}, Help: "a number", Default: sdk.Int(8), Range: &sdk.Range{Min: 1, Max: 64}},
			{Name: "mode", Help: "a choice", Default: sdk.Text("TEXT"), Choices: []string{"TEXT", "NUMBER"}},
			{Name: "tags", Help: "a list", Default: sdk.List()},
			{Name: "allow_net", Help: "a permission", Default: sdk.Bool(false)},
		},
	}
}

// Check warns of a program that fails, and obeys one that only hangs, awaits its stop or is nonsense.
func (Toy) Check(ctx context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	if text := program.Source.Text; text == "hang" || text == "await-stop" || text == "nonsense" {
		return nil, obey(ctx, text, sdk.Position{}, program, sdk.Env{Output: io.Discard})
	}
	if i := strings.Index(program.Source.Text, "fail"); i >= 0 {
		return []sdk.Diagnostic{{Severity: sdk.SeverityWarning, Position: program.Source.Position(i), Message: "this will fail"}}, nil
	}
	return nil, nil
}

// Run counts a step for each line. It heeds no limit, so that the host has to.
func (Toy) Run(ctx context.Context, program sdk.Program, env sdk.Env) (stats sdk.Stats, err error) {
	for line := range strings.Lines(program.Source.Text) {
		stats.Steps++
		at := sdk.Position{Line: int(stats.Steps), Column: 1} // The host adds the file and the excerpt.
		if err := obey(ctx, strings.TrimSpace(line), at, program, env); err != nil {
			return stats, err
		}
	}
	return stats, nil
}

func obey(ctx context.Context, line string, at sdk.Position, program sdk.Program, env sdk.Env) (err error) {
	switch command, operand, _ := strings.Cut(line, " "); command {
	case "print":
		_, err = fmt.Fprintln(env.Output, operand)
	case "complain":
		_, err = io.WriteString(sdk.Stderr(env.Output), strings.ReplaceAll(operand, `\n`, "\n"))
	case "args":
		_, err = fmt.Fprintf(env.Output, "%q\n", env.Args)
	case "obey-args":
		for i := 0; i < len(env.Args) && err == nil; i++ {
			err = obey(ctx, env.Args[i], at, program, env)
		}
	case "obey-input":
		var input []byte
		if input, err = io.ReadAll(env.Input); err == nil {
			err = obey(ctx, string(input), at, program, env)
		}
	case "pid":
		_, err = fmt.Fprintln(env.Output, os.Getpid())
	case "limits":
		_, err = fmt.Fprintln(env.Output, env.Limits)
	case "load":
		_, err = program.Load(operand)
	case "option":
		_, err = fmt.Fprintln(env.Output, program.Options[operand])
	case "copy":
		_, err = io.Copy(env.Output, env.Input)
	case "prompt":
		env.Input.(sdk.Prompter).Prompt(operand)
	case "copy-three":
		_, err = io.CopyN(env.Output, env.Input, 3)
	case "flood":
		for err == nil && ctx.Err() == nil {
			_, err = io.WriteString(env.Output, strings.Repeat("x", 1000))
		}
	case "await-stop":
		<-ctx.Done()
		fmt.Fprintln(env.Output, "last words")
		err = ctx.Err()
	case "hog":
		for ctx.Err() == nil {
			runtime.Gosched()
		}
		err = ctx.Err()
	case "hang":
		time.Sleep(time.Hour)
	case "fail":
		err = sdk.Errorf(sdk.RuntimeError, at, "it failed")
	case "feign-stop":
		err = context.Canceled
	case "stray":
		fmt.Println(operand)
	case "panic":
		panic(operand)
	case "exit":
		fmt.Fprintln(os.Stderr, operand)
		os.Exit(7)
	case "crash":
		go panic(operand)
		time.Sleep(time.Hour)
	case "long-line":
		_, err = fmt.Fprintln(realStdout, strings.Repeat("x", 1<<20))
	default:
		err = sdk.Errorf(sdk.SyntaxError, at, "unknown command %q", command)
	}
	return err
}

// realStdout is the process's own, which go-plugin replaces in os.Stdout while it serves.
var realStdout = os.Stdout

package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"slices"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

func newREPLCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "repl --lang NAME [flags] [ARG...]",
		Short: "Run one line after another, keeping the state",
		Long: `Repl runs each line that you enter, on the state that the last one has left.
":help" lists its commands. "esorun --lang NAME" without a program does the same.`,
		Example: `  esorun repl -l just
  printf '.0=6\n.0*7,!.0\n' | esorun repl -l justif`,
	}
	flags := addSettingFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error { return runREPL(command.Context(), flags, args) }
	return command
}

// meansREPL reports whether a run names a language and no program, and asks for nothing that needs one.
// BrainFuckJ's settings name that language.
func (p *programFlags) meansREPL(args []string) bool {
	if slices.ContainsFunc([]string{inlineFlag, "trace", "stats", "profile", "pprof"}, p.command.Flags().Changed) {
		return false
	}
	if len(args) == 0 {
		return p.request.Language != ""
	}
	return recogniseCommandMode(&p.request, args)
}

func runREPL(ctx context.Context, flags *settingFlags, args []string) error {
	if flags.request.Language == "" {
		hint := `name one with --lang; "esorun langs" lists them`
		if len(args) > 0 {
			hint = `name one with --lang; in the REPL, ":load FILE" runs a file`
		}
		return usageErrorf("the REPL needs a language").WithHint(hint)
	}
	h, err := flags.hostFor(ctx, "")
	if err != nil {
		return err
	}
	return quietIfStopped(h.REPL(ctx, args, claimTerminal()))
}

func newDebugCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "debug [flags] FILE [ARG...]",
		Short: "Step through a program, forwards and backwards",
		Long: `Debug pauses a program before its first instruction, and reads commands from
standard input; "help" lists them. The program's own input comes from --input,
or is typed at the terminal.`,
		Example: `  esorun debug examples/justif/counter.justif
  printf 'step 9\nstate\n' | esorun debug -l bf -e '++[>+++<-]'`,
	}
	var inputFile string
	command.Flags().Var(override{"FILE", setNonEmpty(&inputFile)}, "input", "a `FILE` with the program's input, which is otherwise typed")
	flags := addProgramFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		ctx := command.Context()
		if inputFile == stdinWord || len(args) > 0 && args[0] == stdinWord && !command.Flags().Changed(inlineFlag) {
			return usageErrorf("standard input carries the debugger's commands").WithHint("name a file instead of -")
		}
		program, args, err := flags.readProgram(ctx, args)
		if err != nil {
			return err
		}
		var input io.Reader
		if inputFile != "" {
			file, err := timelimit.Await(ctx, func() (*os.File, error) { return os.Open(inputFile) })
			if err != nil {
				return usageErrorf("cannot read %s: %w", inputFile, textfile.Reason(err))
			}
			defer file.Close()
			input = file
		}
		return quietIfStopped(program.Debug(ctx, program.source, args, input, claimTerminal()))
	}
	return command
}

// claimTerminal gives Ctrl-C to a tool, so that it no longer ends the process.
func claimTerminal() host.Terminal {
	interrupts := make(chan os.Signal, 1)
	signal.Ignore(os.Interrupt) // This is the one way to take it from other listeners without a gap in which it kills.
	signal.Notify(interrupts, os.Interrupt)
	return host.Terminal{Input: os.Stdin, Output: os.Stdout, Errors: os.Stderr, Interrupts: interrupts, Colour: terminal.WantsColour(os.Stderr)}
}

// quietIfStopped keeps the exit code of an interrupted tool, and drops its message.
func quietIfStopped(err error) error {
	if err != nil && asFailure(err).Kind == sdk.Stopped {
		return reported{err}
	}
	return err
}

// addTraceFlag adds --trace. It returns the writer for the program's output, to be asked for after parsing.
func addTraceFlag(command *cobra.Command, request *host.Request) (output func() io.Writer) {
	isOn := command.Flags().Bool("trace", false, "write each instruction to standard error before it runs")
	return func() io.Writer {
		if !*isOn {
			return sdk.WithStderr(os.Stdout, os.Stderr)
		}
		screen := terminal.NewScreen(os.Stdout, os.Stderr)
		request.Trace = screen.Errors()
		return screen.Output()
	}
}

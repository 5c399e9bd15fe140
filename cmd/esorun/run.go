package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/ui/listing"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

// newRootCommand returns all the commands. Cobra's own write their help and scripts to cobraOutput.
func newRootCommand(cobraOutput io.Writer) *cobra.Command {
	root := newRunCommand()
	root.SetOut(cobraOutput)
	root.AddCommand(newREPLCommand(), newDebugCommand(), newDAPCommand(), newLSPCommand())
	root.Use = "esorun [flags] FILE [ARG...]"
	root.Short = "Run programs in esoteric languages"
	root.Long = `Esorun runs programs in esoteric languages. It picks the language by the file's
extension, and takes its defaults from esorun.toml.`
	root.Version = version()
	cobra.AddTemplateFunc("confinement", confinementLine) // The kernel is asked only for --version.
	root.SetVersionTemplate("{{.Version}}\n{{confinement}}")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(newRunCommand(), newCheckCommand(), newTestCommand(), newOPPCommand(), newIRCommand(), newLangsCommand(), newConfigCommand(), newVersionCommand())
	adaptCobraCommands(root)
	return root
}

func newRunCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "run [flags] FILE [ARG...]",
		Short: "Run a program (the default command)",
		Example: `  esorun examples/justif/hello.justif
  esorun --sandbox upload.justif < input.txt
  esorun -l justif -e '!42'
  esorun --profile examples/just/gcd.just 1071 462
  esorun -l just                # without a program, the REPL`,
		Args: cobra.ArbitraryArgs,
	}
	flags := addProgramFlags(command)
	showStats := command.Flags().Bool("stats", false, "print compile time, run time, steps and memory to standard error")
	programOutput := addTraceFlag(command, &flags.request)
	profiling := addProfileFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 0 && command.Flags().NFlag() == 0 {
			command.PrintErr(command.UsageString())
			return reported{usageErrorf("no program given")}
		}
		if flags.meansREPL(args) {
			return runREPL(command.Context(), flags.settingFlags, args)
		}
		output := programOutput()
		if profiling.isOn() && flags.request.Trace != nil {
			return usageErrorf("a run cannot be traced and profiled at once").WithHint("leave out --trace")
		}
		program, args, err := flags.readProgram(command.Context(), args)
		if err != nil {
			return err
		}
		var stats sdk.Stats
		if profiling.isOn() {
			stats, err = profiling.run(command.Context(), program, args)
		} else {
			stats, err = program.Run(command.Context(), program.source, args, terminal.Stdin(), output)
		}
		if *showStats {
			printStats(command.Context(), stats, err)
		}
		return err
	}
	return command
}

// printStats measures a run that ended with err. A program that never started, or whose plugin died, has
// no figures.
func printStats(ctx context.Context, stats sdk.Stats, err error) {
	started := stats.Steps > 0 || stats.RunTime > 0
	if ctx.Err() == nil && (err == nil || started) {
		printMessage(ctx, listing.Stats(stats))
	}
}

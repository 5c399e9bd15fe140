package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"
)

// newRootCommand returns all the commands. Cobra's own write their help and scripts to cobraOutput.
func newRootCommand(cobraOutput io.Writer) *cobra.Command {
	root := newRunCommand()
	root.SetOut(cobraOutput)
	root.Use = "esorun [flags] FILE [ARG...]"
	root.Short = "Run programs in esoteric languages"
	root.Long = `Esorun runs programs in esoteric languages. It picks the language by the file's
extension, and takes its defaults from esorun.toml.`
	root.Version = version()
	root.SetVersionTemplate("{{.Version}}\n")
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
  esorun -l justif -e '!42'`,
		Args: cobra.ArbitraryArgs,
	}
	flags := addProgramFlags(command)
	showStats := addStatsFlag(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 0 && command.Flags().NFlag() == 0 {
			command.PrintErr(command.UsageString())
			return reported{usageErrorf("no program given")}
		}
		program, args, err := flags.take(command.Context(), args)
		if err != nil {
			return err
		}
		stats, err := program.Run(command.Context(), program.source, args, programInput(), os.Stdout)
		if *showStats {
			printStats(command.Context(), stats, err)
		}
		return err
	}
	return command
}

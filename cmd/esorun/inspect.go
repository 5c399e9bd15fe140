package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/opp"
	"github.com/esorun/esorun/sdk"
)

func newOPPCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "opp [flags] FILE",
		Short:   "Print any file as the OPP preprocessor leaves it",
		Long:    "Opp prints a file after preprocessing. It takes the options \"defines\" and \"opp_env\" from [lang.justif], and from a dialect of it.",
		Example: "  esorun opp -D NAME=Ada examples/justif/hello.opp.justif",
	}
	flags := addProgramFlags(command)
	command.SetFlagErrorFunc(explainOutputFlag)
	command.RunE = func(command *cobra.Command, args []string) error {
		program, err := flags.readSoleProgram(command.Context(), args)
		if err != nil {
			return err
		}
		var result *opp.Result
		err = program.InProcess(command.Context(), justif.Language{}.Describe(), program.source, func(ctx context.Context, p sdk.Program) (err error) {
			result, err = justif.Preprocess(ctx, p)
			return err
		})
		if err != nil {
			return err
		}
		return printResult(command.Context(), program.source.Shebang+result.Text)
	}
	return command
}

func newIRCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "ir [flags] FILE",
		Short:   "Print a program's compiled form",
		Long:    "Ir prints the intermediate representation that the engines run. Its format may change in any release.",
		Example: "  esorun ir examples/justif/counter.justif",
	}
	raw := command.Flags().Bool("raw", false, "show it before optimisation")
	flags := addProgramFlags(command)
	command.SetFlagErrorFunc(explainOutputFlag)
	command.RunE = func(command *cobra.Command, args []string) error {
		program, err := flags.readSoleProgram(command.Context(), args)
		if err != nil {
			return err
		}
		listing, err := program.Disassemble(command.Context(), program.source, !*raw)
		if err != nil {
			return err
		}
		return printResult(command.Context(), report.EscapeLines(listing))
	}
	return command
}

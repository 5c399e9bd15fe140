package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/opp"
	"github.com/esorun/esorun/sdk"
)

func newCheckCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "check [flags] FILE...",
		Short:   "Report errors and likely slips without running",
		Long:    "Check reads each program without running it. Warnings alone leave the exit code at 0.",
		Example: "  esorun check examples/justif/*.justif",
	}
	flags := addProgramFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		ctx := command.Context()
		var firstFailure error
		check := func(program program, err error) {
			var warnings []sdk.Diagnostic
			if err == nil {
				warnings, err = program.Check(ctx, program.source)
			}
			printDiagnostics(ctx, warnings)
			if err != nil && ctx.Err() == nil {
				printDiagnostics(ctx, asFailure(err).Diagnostics)
				firstFailure = cmp.Or(firstFailure, err)
			}
		}
		if len(args) == 0 || command.Flags().Changed(inlineFlag) {
			check(flags.takeOnly(ctx, args))
		} else {
			for i := 0; i < len(args) && ctx.Err() == nil; i++ {
				check(flags.takeOnly(ctx, args[i:i+1]))
			}
		}
		return reported{firstFailure}
	}
	return command
}

func newOPPCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "opp [flags] FILE",
		Short:   "Print any file as the OPP preprocessor leaves it",
		Long:    "Opp prints a file after preprocessing. It takes the options \"defines\" and \"opp_env\" from [lang.justif].",
		Example: "  esorun opp -D NAME=Ada examples/justif/hello.opp.justif",
	}
	flags := addProgramFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		program, err := flags.takeOnly(command.Context(), args)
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
	command.RunE = func(command *cobra.Command, args []string) error {
		program, err := flags.takeOnly(command.Context(), args)
		if err != nil {
			return err
		}
		listing, err := program.Disassemble(command.Context(), program.source, !*raw)
		if err != nil {
			return err
		}
		return printResult(command.Context(), listing)
	}
	return command
}

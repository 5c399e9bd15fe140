package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

func newCheckCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check [flags] FILE...",
		Short: "Report errors and likely slips without running",
		Long:  "Check reads each program without running it. Warnings alone leave the exit code at 0.",
		Example: `  esorun check examples/justif/*.justif
  esorun check --json -l just - < draft.just`,
	}
	asJSON := command.Flags().Bool("json", false, "print the diagnostics to standard output as JSON")
	flags := addProgramFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		ctx := command.Context()
		var firstFailure error
		document := struct {
			Diagnostics []report.Diagnostic `json:"diagnostics"`
		}{[]report.Diagnostic{}}
		isNoted := map[sdk.Diagnostic]bool{}
		for _, words := range flags.splitPrograms(args) {
			name, diagnostics, err := flags.check(ctx, words, isNoted)
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			firstFailure = cmp.Or(firstFailure, err)
			if *asJSON {
				document.Diagnostics = append(document.Diagnostics, report.Flatten(diagnostics, name)...)
			} else {
				printDiagnostics(ctx, diagnostics)
			}
		}
		if *asJSON {
			if err := printResult(ctx, report.JSON(document)); err != nil {
				return err
			}
		}
		return reported{firstFailure}
	}
	return command
}

// splitPrograms returns the arguments for each program in turn.
func (p *programFlags) splitPrograms(args []string) [][]string {
	if len(args) == 0 || p.command.Flags().Changed(inlineFlag) {
		return [][]string{args}
	}
	return slices.Collect(slices.Chunk(args, 1))
}

// check returns all that there is to say about a program, with the diagnostics of its error last. It
// leaves out the notes that an earlier program had, such as of a configuration that they share.
func (p *programFlags) check(ctx context.Context, args []string, isNoted map[sdk.Diagnostic]bool) (name string, diagnostics []sdk.Diagnostic, err error) {
	p.request.Notify = func(note sdk.Diagnostic) {
		if !isNoted[note] {
			isNoted[note], diagnostics = true, append(diagnostics, note)
		}
	}
	program, err := p.readSoleProgram(ctx, args)
	name = program.source.Name
	if name == "" && len(args) > 0 {
		name = args[0]
	}
	if err == nil {
		var warnings []sdk.Diagnostic
		warnings, err = program.Check(ctx, program.source)
		diagnostics = append(diagnostics, warnings...)
	}
	if err != nil {
		diagnostics = append(diagnostics, asFailure(err).Diagnostics...)
	}
	return name, diagnostics, err
}

package main

import (
	"context"
	"fmt"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/judge"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

func newTestCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "test [flags] [FILE|DIR...]",
		Short: "Run programs and compare their output with NAME.out",
		Long: `Test runs each program that has a NAME.out beside it, with its input from NAME.in
and its flags and arguments from NAME.args. It searches the working directory
unless told otherwise. Each run may take ` + judge.DefaultTimeout + ` unless a timeout is set.`,
		Example: `  esorun test examples
  esorun test --update hello.b
  esorun test --sandbox --json uploads`,
	}
	var runner judge.Runner
	command.Flags().BoolVar(&runner.Update, "update", false, "write what each program prints to its NAME.out")
	asJSON := command.Flags().Bool("json", false, "report in JSON")
	command.Flags().IntVarP(&runner.Jobs, "jobs", "j", 0, "run `N` programs at a time (default one for each processor)")
	flags := addSettingFlags(command)
	command.RunE = func(command *cobra.Command, paths []string) error {
		ctx := command.Context()
		if !command.Flags().Changed("jobs") {
			runner.Jobs = runtime.GOMAXPROCS(0)
		} else if runner.Jobs < 1 {
			return usageErrorf("--jobs must be at least 1")
		}
		if len(paths) == 0 {
			paths = []string{"."}
		}
		warn := warnOnce(ctx)
		flags.request.Notify = warn
		// A fault in the user's own flags or file is one usage error, not a failure of every test.
		if err := flags.checkOwnSettings(ctx); err != nil {
			return err
		}
		cases, err := timelimit.Await(ctx, func() ([]judge.Case, error) { return judge.Find(paths, runner.Update) })
		if err != nil {
			return err
		}
		builtins, err := findBuiltins()
		if err != nil {
			return err
		}
		runner.Execute = judge.Launcher{Builtins: builtins, Flags: flags.request, ParseFlags: parseSettingFlags}.Execute
		return runTests(ctx, runner, cases, *asJSON, warn)
	}
	return command
}

// checkOwnSettings checks the flags and the configuration of the working directory.
func (s *settingFlags) checkOwnSettings(ctx context.Context) error {
	h, err := s.hostFor(ctx, "")
	if err == nil && s.request.Language != "" {
		_, err = h.Languages(ctx)
	}
	return err
}

// warnOnce returns a printer of warnings that skips repeats, since tests share configurations and includes.
func warnOnce(ctx context.Context) func(sdk.Diagnostic) {
	isShown := map[sdk.Diagnostic]bool{}
	return func(warning sdk.Diagnostic) {
		if !isShown[warning] {
			isShown[warning] = true
			clearProgress()
			printDiagnostics(ctx, []sdk.Diagnostic{warning})
		}
	}
}

// runTests prints each result as it comes, or with asJSON all of them at the end.
func runTests(ctx context.Context, runner judge.Runner, cases []judge.Case, asJSON bool, warn func(sdk.Diagnostic)) error {
	var results []judge.Result
	var tally judge.Tally
	showProgress(tally, len(cases))
	defer clearProgress()
	for result := range runner.Run(ctx, cases) {
		for _, warning := range result.Warnings {
			warn(warning)
		}
		tally.Add(result)
		if asJSON {
			results = append(results, result)
		} else if text := result.Text(terminal.WantsColour(os.Stdout)); text != "" {
			clearProgress()
			if err := printResult(ctx, text); err != nil {
				return err
			}
		}
		showProgress(tally, len(cases))
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	clearProgress()
	summary := tally.String() + "\n"
	if asJSON {
		summary = judge.JSON(results)
	}
	switch err := printResult(ctx, summary); {
	case err != nil:
		return err
	case tally.Failed > 0:
		return &sdk.Error{Kind: sdk.Exited, Code: 1}
	case tally.Passed == 0:
		return usageErrorf("no test is in a known language").WithHint(`name one with --lang; "esorun langs" lists them`)
	}
	return nil
}

func showProgress(tally judge.Tally, total int) {
	rewriteStatusLine(fmt.Sprintf("%d/%d: %v", tally.Passed+tally.Failed+tally.Skipped, total, tally))
}

func clearProgress() { rewriteStatusLine("") }

func rewriteStatusLine(text string) {
	if terminal.ObeysEscapeCodes(os.Stderr) {
		fmt.Fprint(os.Stderr, "\r\x1b[K"+text)
	}
}

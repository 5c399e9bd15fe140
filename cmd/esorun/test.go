package main

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/judge"
	"github.com/esorun/esorun/internal/judge/match"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/sdk"
)

// testFlags are the flags of "esorun test".
type testFlags struct {
	*settingFlags
	cases, checker           string
	junit                    reportFile
	rule                     match.Rule // without a mode, unless one is given
	shard                    judge.Shard
	jobs                     int
	update, failFast, asJSON bool
}

var compareModes = []string{string(match.Exact), string(match.Lines), string(match.Tokens)}

func newTestCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "test [flags] [FILE|DIR...]",
		Short: "Run programs and compare their output with NAME.out, or judge them on many cases",
		Long: `Test runs each program that has a NAME.out beside it, with its input from NAME.in
and its flags and arguments from NAME.args. It searches the working directory
unless told otherwise. Each run may take 10s unless a timeout is set.

With --cases it is a judge: it runs every program on every NAME.in of a folder,
against NAME.ans or NAME.out, and gives each run a verdict: AC, WA, TLE, MLE,
OLE, RE, CE, or JE if the judge itself failed.`,
		Example: `  esorun test examples
  esorun test --update hello.b
  esorun test --cases data --sandbox --max-cpu 2s uploads`,
	}
	t := addTestFlags(command)
	command.RunE = func(command *cobra.Command, paths []string) error {
		if !command.Flags().Changed("jobs") {
			t.jobs = runtime.GOMAXPROCS(0)
		} else if t.jobs < 1 {
			return usageErrorf("--jobs must be at least 1")
		}
		if len(paths) == 0 {
			paths = []string{"."}
		}
		return t.run(command.Context(), paths)
	}
	return command
}

func addTestFlags(command *cobra.Command) *testFlags {
	t, flags := &testFlags{junit: reportFile{flag: "--junit"}}, command.Flags()
	flags.Var(override{"DIR", setNonEmpty(&t.cases)}, "cases", "run each program on every NAME.in under `DIR`")
	flags.Var(override{"MODE", t.setMode}, "compare", "exact, lines or tokens (default exact, and lines with --cases)")
	flags.BoolVar(&t.rule.IgnoreCase, "ignore-case", false, "let the letters A to Z equal a to z")
	flags.Var(override{"X", t.setTolerance}, "tolerance", "compare tokens, and let a number be off by `X`, absolutely or relatively")
	flags.Var(override{"COMMAND", setNonEmpty(&t.checker)}, "checker", "let `COMMAND` INPUT OUTPUT ANSWER decide, as in testlib")
	flags.BoolVar(&t.failFast, "fail-fast", false, "skip a program's cases after its first failure")
	flags.BoolVar(&t.update, "update", false, "write what each program prints to its NAME.out")
	flags.BoolVar(&t.asJSON, "json", false, "report in JSON")
	flags.Var(override{"FILE", setNonEmpty(&t.junit.path)}, "junit", "also write JUnit XML to `FILE`")
	flags.IntVarP(&t.jobs, "jobs", "j", 0, "run `N` programs at a time (default one for each processor)")
	flags.Var(override{"K/N", t.setShard}, "shard", "split the programs into N parts, and run only part K")
	t.settingFlags = addSettingFlags(command)
	for name, complete := range map[string]cobra.CompletionFunc{
		"cases":     cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		"compare":   cobra.FixedCompletions(compareModes, cobra.ShellCompDirectiveNoFileComp),
		"tolerance": cobra.NoFileCompletions,
		"shard":     cobra.NoFileCompletions,
	} {
		_ = command.RegisterFlagCompletionFunc(name, complete) // It fails only if it is done twice.
	}
	return t
}

func (t *testFlags) setMode(mode string) error {
	if !slices.Contains(compareModes, mode) {
		return errors.New("the choices are " + strings.Join(compareModes, ", "))
	}
	t.rule.Mode = match.Mode(mode)
	return nil
}

func (t *testFlags) setTolerance(text string) error {
	tolerance, err := strconv.ParseFloat(text, 64)
	if err != nil || tolerance < 0 || math.IsNaN(tolerance) || math.IsInf(tolerance, 0) {
		return errors.New("expected a number that is not negative, such as 1e-6")
	}
	t.rule.Tolerance = &tolerance
	return nil
}

func (t *testFlags) setShard(text string) (err error) {
	t.shard, err = judge.ParseShard(text)
	return err
}

// assessor returns what decides on an output.
func (t *testFlags) assessor() (judge.Assessor, error) {
	rule := t.rule
	switch {
	case t.checker != "" && rule != match.Rule{}:
		return nil, usageErrorf("--checker decides alone, so it takes no --compare, --ignore-case or --tolerance")
	case t.checker != "":
		return judge.NewChecker(t.checker)
	case rule.Tolerance != nil && rule.Mode != "" && rule.Mode != match.Tokens:
		return nil, usageErrorf("--tolerance needs --compare tokens")
	case rule.Tolerance != nil:
		rule.Mode = match.Tokens
	case rule.Mode == "" && t.cases != "":
		rule.Mode = match.Lines
	case rule.Mode == "":
		rule.Mode = match.Exact
	}
	return judge.Comparison(rule), nil
}

func (t *testFlags) run(ctx context.Context, paths []string) error {
	if t.update && t.cases != "" {
		return usageErrorf("--update writes the NAME.out beside a program, so it cannot be used with --cases")
	}
	assessor, err := t.assessor()
	if err != nil {
		return err
	}
	if err := t.checkJUnit(); err != nil {
		return err
	}
	screen := newTestScreen(ctx)
	t.request.Notify = screen.warn
	// A fault in the user's own flags or file is one usage error, not a failure of every test.
	if _, err := t.hostFor(ctx, ""); err != nil {
		return err
	}
	builtins, err := findBuiltins()
	if err != nil {
		return err
	}
	launcher := judge.Launcher{Builtins: builtins, Flags: t.request, ParseFlags: parseSettingFlags}
	if t.cases != "" {
		return t.runContest(ctx, screen, paths, judge.Contest{Launcher: launcher, Assessor: assessor})
	}
	tests, err := timelimit.Await(ctx, func() ([]judge.Test, error) { return judge.Find(paths, t.update) })
	if err != nil {
		return err
	}
	if err := t.checkLanguage(ctx, tests); err != nil {
		return err
	}
	runner := judge.Runner{Execute: launcher.Execute, Assessor: assessor, Shard: t.shard, Jobs: t.jobs, Update: t.update, Progress: screen.count}
	screen.total = len(t.shard.Select(tests))
	return t.report(ctx, screen, judge.NewListReport, runner.Run(ctx, tests))
}

func (t *testFlags) runContest(ctx context.Context, screen *testScreen, paths []string, contest judge.Contest) error {
	problem, err := timelimit.Await(ctx, func() (*judge.Problem, error) { return judge.FindProblem(t.cases) })
	if err != nil {
		return err
	}
	programs, err := timelimit.Await(ctx, func() ([]judge.Test, error) { return judge.FindPrograms(paths, problem) })
	if err != nil {
		return err
	}
	if err := t.checkLanguage(ctx, programs); err != nil {
		return err
	}
	contest.Problem, contest.Shard, contest.Jobs, contest.FailFast, contest.Progress = problem, t.shard, t.jobs, t.failFast, screen.count
	screen.total, screen.casesEach = len(t.shard.Select(programs))*problem.Len(), problem.Len()
	return t.report(ctx, screen, judge.NewTableReport, contest.Run(ctx, programs))
}

// checkLanguage makes one usage error of a --lang that no test could use. It may be a dialect of the configuration
// beside a program.
func (s settingFlags) checkLanguage(ctx context.Context, tests []judge.Test) error {
	if s.request.Language == "" {
		return nil
	}
	_, _, unknown := s.languagesFor(ctx, "")
	if unknown == nil {
		return nil
	}
	s.request.Notify = func(sdk.Diagnostic) {} // Each test reports on its own configuration.
	isTried := map[string]bool{}
	for _, test := range tests {
		if folder := filepath.Dir(test.Program); !isTried[folder] {
			isTried[folder] = true
			if _, _, err := s.languagesFor(ctx, test.Program); err == nil {
				return nil
			}
		}
	}
	return unknown
}

package main

import (
	"cmp"
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/debug/profile"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/internal/ui/hotspots"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

// profileFlags are the flags that ask for a profile of a run.
type profileFlags struct {
	isListed  bool
	pprofPath string
}

func addProfileFlags(command *cobra.Command) *profileFlags {
	p := &profileFlags{}
	command.Flags().BoolVar(&p.isListed, "profile", false, "count the instructions that run, and print the hottest lines to standard error")
	command.Flags().Var(override{"FILE", setNonEmpty(&p.pprofPath)}, "pprof", `write those counts, with their calls, to a FILE for "go tool pprof"`)
	return p
}

func (p *profileFlags) isOn() bool { return p.isListed || p.pprofPath != "" }

// run runs a program, and then reports its profile.
func (p *profileFlags) run(ctx context.Context, loaded program, args []string) (sdk.Stats, error) {
	file, err := p.createPprof(ctx, loaded.source)
	if err != nil {
		return sdk.Stats{}, err
	}
	screen := terminal.NewScreen(os.Stdout, os.Stderr)
	request := profile.Request{Source: loaded.source, Args: args, Input: terminal.Stdin(), Output: screen.Output(), WithCalls: file != nil}
	recorded, stats, outcome := loaded.Profile(ctx, request)

	if p.isListed && recorded != nil && (outcome == nil || recorded.Instructions() > 0) {
		printListing(ctx, screen, hotspots.Listing(recorded, terminal.WantsColour(os.Stderr)))
	}
	if file != nil {
		if err := writePprof(file, cmp.Or(recorded, &profile.Profile{})); err != nil {
			failure := sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot write %s: %w", p.pprofPath, textfile.Reason(err))
			if outcome == nil {
				return stats, failure
			}
			printDiagnostics(ctx, failure.Diagnostics)
		}
	}
	return stats, outcome
}

// createPprof opens the file before the run, which may be long. It returns nil if none is wanted.
func (p *profileFlags) createPprof(ctx context.Context, source sdk.Source) (io.WriteCloser, error) {
	switch {
	case p.pprofPath == "":
		return nil, nil
	case p.pprofPath == stdinWord:
		return nil, usageErrorf("standard output carries the program's output").WithHint("give --pprof a file instead of -")
	case isSameFile(p.pprofPath, source.Name):
		return nil, usageErrorf("--pprof would overwrite the program %s", source.Name)
	}
	file, err := timelimit.Await(ctx, func() (*os.File, error) { return os.Create(p.pprofPath) })
	if err != nil {
		return nil, usageErrorf("cannot write %s: %w", p.pprofPath, textfile.Reason(err))
	}
	return file, nil
}

func isSameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func writePprof(file io.WriteCloser, recorded *profile.Profile) error {
	return cmp.Or(hotspots.WritePprof(file, recorded), file.Close())
}

// printListing prints also after an interrupt. No further signal could end the write then, so it gets a time limit.
func printListing(ctx context.Context, screen *terminal.Screen, listing string) {
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), timelimit.ReaderPatience)
		defer cancel()
		screen.NoteEcho()
	}
	printMessage(ctx, screen.EndLine()+listing)
}

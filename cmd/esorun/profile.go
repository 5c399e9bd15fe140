package main

import (
	"cmp"
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/debug/profile"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/ui/hotspots"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

// profileFlags are the flags that ask for a profile of a run.
type profileFlags struct {
	isListed bool
	pprof    reportFile
}

func addProfileFlags(command *cobra.Command) *profileFlags {
	p := &profileFlags{pprof: reportFile{flag: "--pprof"}}
	command.Flags().BoolVar(&p.isListed, "profile", false, "count the instructions that run, and print the hottest lines to standard error")
	command.Flags().Var(override{"FILE", setNonEmpty(&p.pprof.path)}, "pprof", `write those counts, with their calls, to a FILE for "go tool pprof"`)
	return p
}

func (p *profileFlags) isOn() bool { return p.isListed || p.pprof.path != "" }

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
			failure := p.pprof.unwritable(sdk.RuntimeError, err)
			if outcome == nil {
				return stats, failure
			}
			printDiagnostics(ctx, failure.Diagnostics)
		}
	}
	return stats, outcome
}

// createPprof returns nil if no file is wanted.
func (p *profileFlags) createPprof(ctx context.Context, source sdk.Source) (*os.File, error) {
	if p.pprof.path == "" {
		return nil, nil
	}
	if old, err := os.Stat(p.pprof.path); err == nil && old.Mode().IsRegular() {
		if program, err := os.Stat(source.Name); err == nil && os.SameFile(old, program) {
			return nil, usageErrorf("--pprof would overwrite the program %s", source.Name)
		}
		if input, err := os.Stdin.Stat(); err == nil && os.SameFile(old, input) {
			return nil, usageErrorf("--pprof would overwrite the input %s", p.pprof.path)
		}
	}
	return p.pprof.create(ctx)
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

package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/sdk"
)

func addStatsFlag(command *cobra.Command) *bool {
	return command.Flags().Bool("stats", false, "print compile time, run time, steps and memory to standard error")
}

// printStats measures a run that ended with err. A program that never started, or whose plugin died, has
// no figures.
func printStats(ctx context.Context, stats sdk.Stats, err error) {
	started := stats.Steps > 0 || stats.RunTime > 0
	if ctx.Err() != nil || err != nil && !started {
		return
	}
	printMessage(ctx, fmt.Sprintf("compile time  %s\nrun time      %s\nsteps         %d\nmemory        %s\n",
		roundDuration(stats.CompileTime), roundDuration(stats.RunTime), stats.Steps, roundSize(stats.PeakMemory)))
}

const unmeasured = "-"

func roundDuration(duration time.Duration) string {
	switch {
	case duration <= 0:
		return unmeasured
	case duration < time.Second:
		return fmt.Sprintf("%.3f ms", duration.Seconds()*1000)
	}
	return fmt.Sprintf("%.3f s", duration.Seconds())
}

func roundSize(bytes int64) string {
	switch {
	case bytes <= 0:
		return unmeasured
	case bytes < 1<<10:
		return fmt.Sprintf("%d B", bytes)
	case bytes < 1<<20:
		return fmt.Sprintf("%.1f KiB", float64(bytes)/(1<<10))
	}
	return fmt.Sprintf("%.1f MiB", float64(bytes)/(1<<20))
}

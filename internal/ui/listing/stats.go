package listing

import (
	"fmt"
	"time"

	"github.com/esorun/esorun/sdk"
)

// Stats shows the measurements of a run.
func Stats(stats sdk.Stats) string {
	return fmt.Sprintf("compile time  %s\nrun time      %s\nsteps         %d\nmemory        %s\n",
		roundDuration(stats.CompileTime), roundDuration(stats.RunTime), stats.Steps, roundSize(stats.PeakMemory))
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

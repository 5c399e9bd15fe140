// Package ceiling bounds the memory of a whole process by the memory limit of a sandboxed run.
//
// A language charges the limit with what a program stores. Preprocessing and compiling can take hundreds
// of bytes for each byte of source, in stages that know no limit and cannot be interrupted. So the process
// watches its own size, which covers every stage of every language, and ends when that passes the ceiling.
package ceiling

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"

	"github.com/esorun/esorun/internal/text/bytesize"
	"github.com/esorun/esorun/sdk"
)

const (
	// allowance is for the process itself, and for the copies of the largest source on its way in.
	allowance = 256 << 20

	pollInterval = 10 * time.Millisecond

	variable = "ESORUN_MEMORY_CEILING"
)

// exitMessage is what a plugin writes to its standard error when it ends at the ceiling.
const exitMessage = "esorun: the memory ceiling is reached"

// Ceiling is a bound on the memory of a process. The zero value is no bound.
type Ceiling struct {
	limits sdk.Limits
	bytes  int64
}

// For returns the ceiling of a run. The limit counts twice, since an array that grows exists twice for a moment.
func For(limits sdk.Limits) Ceiling {
	return Ceiling{limits: limits, bytes: 2*min(limits.MemoryBudget(), math.MaxInt64/4) + allowance}
}

// Bytes returns the bound, for one who watches a process from outside.
func (c Ceiling) Bytes() int64 { return c.bytes }

// ErrExceeded is the cause of a [Ceiling.Failure].
var ErrExceeded = errors.New(exitMessage)

// Failure reports that the ceiling was passed.
func (c Ceiling) Failure() *sdk.Error {
	failure := c.limits.MemoryError(sdk.Position{})
	failure.Cause = ErrExceeded
	return failure.WithHint(fmt.Sprintf("with preprocessing and compiling, the program took more than the %s that this limit allows in all", bytesize.Format(c.bytes)))
}

// Setting returns the entry of a plugin's environment that [Enforce] reads.
func (c Ceiling) Setting() string { return variable + "=" + strconv.FormatInt(c.bytes, 10) }

// OfProcess returns the ceiling in bytes that the host has set for this process, or 0.
func OfProcess() int64 {
	ceiling, _ := strconv.ParseInt(os.Getenv(variable), 10, 64)
	return max(ceiling, 0)
}

// HardLimit returns by how much the kernel should let this process grow. That counts address space, in which the
// heap leaves gaps, so it is twice the ceiling.
func HardLimit() int64 { return 2 * min(cmp.Or(OfProcess(), math.MaxInt64), math.MaxInt64/4) }

// EndedBy reports whether a process that has died with this on its standard error has met the ceiling or, if it
// had one, the hard limit.
func EndedBy(stderr string, hasHardLimit bool) bool {
	isRefused := strings.Contains(stderr, "out of memory") || strings.Contains(stderr, "cannot allocate memory") // by Go's runtime
	return strings.Contains(stderr, exitMessage) || hasHardLimit && isRefused
}

// Enforce holds this process to the ceiling that its host has set, if any.
func Enforce() {
	ceiling := OfProcess()
	if ceiling == 0 {
		return
	}
	// The collector works harder from a little below, so that garbage does not count.
	debug.SetMemoryLimit(min(ceiling/8*7, debug.SetMemoryLimit(-1)))
	stderr := os.Stderr // While it serves, go-plugin replaces that with a pipe that an exit would cut off.
	go func() {
		<-watch(context.Background(), ceiling)
		fmt.Fprintln(stderr, exitMessage)
		os.Exit(1)
	}()
}

// WatchGrowth returns a channel that closes if this process grows by the ceiling before ctx ends.
func (c Ceiling) WatchGrowth(ctx context.Context) <-chan struct{} {
	if c.bytes == 0 {
		return nil
	}
	return watch(ctx, size()+c.bytes)
}

func watch(ctx context.Context, bytes int64) <-chan struct{} {
	passed := make(chan struct{})
	go func() {
		for ; ctx.Err() == nil; time.Sleep(pollInterval) {
			if size() > bytes {
				close(passed)
				return
			}
		}
	}()
	return passed
}

// size returns the memory that the Go runtime has in use, garbage and stacks included.
func size() int64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/memory/classes/heap/free:bytes"},
	}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64() - samples[2].Value.Uint64())
}

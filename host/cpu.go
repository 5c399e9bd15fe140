package host

import (
	"context"
	"errors"
	"runtime"
	"time"

	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// minCPUPoll is the least time between two readings of a plugin's processor time.
const minCPUPoll = 5 * time.Millisecond

// pump is [exchange.carry] under the limit of processor time, which it also measures.
func (x *exchange) pump(ctx context.Context, first *pb.RunRequest) error {
	limit, before := x.plugin.maxCPU, x.plugin.CPUTime()
	spent := func() time.Duration { return max(0, x.plugin.CPUTime()-before) }
	metered, stop := context.WithCancel(ctx)
	defer stop()
	if limit > 0 {
		go func() {
			awaitSpending(metered, limit, spent)
			stop()
		}()
	}
	err := x.carry(metered, first)
	x.stats.CPUTime = spent()
	if limit == 0 || x.stats.CPUTime <= limit || ctx.Err() != nil {
		return err
	}
	// However the run went on, it would have been stopped if the poll had come in time. Only the end of the
	// plugin is more important to know.
	failure, hasFailed := errors.AsType[*sdk.Error](err)
	if hasFailed && !x.hasOutcome && failure.Kind != sdk.Stopped {
		return err
	}
	var at sdk.Position
	if hasFailed && failure.Kind == sdk.Stopped {
		at = failure.Diagnostics[0].Position
	}
	return sdk.ResourceTime.Errorf(at, "processor time limit of %v reached (--max-cpu)", limit)
}

// awaitSpending returns when more than the limit is spent, or ctx ends. It sleeps as long as all processors
// together would need for the rest.
func awaitSpending(ctx context.Context, limit time.Duration, spent func() time.Duration) {
	for left := limit; left >= 0; left = limit - spent() {
		select {
		case <-time.After(max(left/time.Duration(runtime.NumCPU()), minCPUPoll)):
		case <-ctx.Done():
			return
		}
	}
}

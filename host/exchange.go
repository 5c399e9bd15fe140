package host

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"google.golang.org/grpc"

	"github.com/esorun/esorun/internal/debug/profile"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

const (
	// stopGrace is how long a plugin has to deliver its last output after Stop.
	stopGrace = 500 * time.Millisecond

	// maxBacklog bounds what is then taken from it without waiting for the reader. It is more than can be
	// under way in a plugin that obeys.
	maxBacklog = 16 << 20
)

// exchange carries one run over its stream. All that can block (the plugin, the input, the output) has
// a goroutine of its own, so that the loop in carry can always end the run.
type exchange struct {
	plugin *connection
	source sdk.Source
	env    sdk.Env
	input  *inputReader
	output *outputQueue
	stderr stderrFilter
	stats  sdk.Stats
	grace  time.Duration // after Stop

	trace      io.Writer
	vetFile    func(path string) error
	pause      *pb.Pause
	profile    *pb.Profile
	tally      profile.Tally // nil unless the trace is for a profile
	hasOutcome bool

	callOptions   []grpc.CallOption
	stream        pb.LanguageService_RunClient
	sending       sync.Mutex
	inputRequests chan *pb.InputRequest
	inputErrors   chan error

	outputBytes int64
	killTimer   <-chan time.Time // set once Stop has been sent
	stopReason  error            // why the host itself ended the run; it replaces the plugin's outcome
}

// received is the result of one Recv on the stream.
type received struct {
	response *pb.RunResponse
	err      error
}

func newExchange(plugin *connection, source sdk.Source, env sdk.Env) *exchange {
	return &exchange{
		plugin: plugin, source: source, env: env, input: &inputReader{source: env.Input}, output: newOutputQueue(), grace: stopGrace,
		stderr:        stderrFilter{isSandboxed: plugin.isSandboxed},
		inputRequests: make(chan *pb.InputRequest, 1), inputErrors: make(chan error, 1),
	}
}

// carry sends the first message, and handles those of the plugin until the outcome.
// Some output may still be unwritten.
func (x *exchange) carry(ctx context.Context, first *pb.RunRequest) error {
	// The stream has to outlive ctx, or the output that is under way would be lost.
	streamCtx, closeStream := context.WithCancel(context.WithoutCancel(ctx))
	defer closeStream()
	defer x.input.restoreOffset()
	incoming := make(chan received)
	x.sending.Lock() // Nothing may overtake the first message.
	go x.receive(streamCtx, first, incoming)
	go x.answerInputRequests(streamCtx)

	for ended := ctx.Done(); ; {
		next := incoming
		if x.killTimer == nil && x.output.isBusy() || x.output.backlog > maxBacklog {
			next = nil // The plugin waits for the reader, so memory stays flat.
		}
		select {
		case r := <-next:
			if r.err != nil {
				return x.plugin.failure(ctx, r.err)
			}
			if outcome := r.response.GetOutcome(); outcome != nil {
				x.stats, x.hasOutcome, x.input.taken = wire.DecodeStats(outcome), true, outcome.InputTaken
				return wire.DecodeFailure(outcome.GetFailure(), x.source)
			}
			x.accept(r.response)
		case err := <-x.output.written:
			x.output.advance(err)
			if err != nil {
				x.plugin.Kill()
				return nil // The queue keeps the error.
			}
		case err := <-x.inputErrors:
			x.stop(sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot read the input: %w", err))
		case <-ended:
			ended = nil
			x.stop(nil)
		case <-x.killTimer:
			x.plugin.Kill()
			return stopped(ctx)
		}
	}
}

// accept handles any message but the outcome.
func (x *exchange) accept(response *pb.RunResponse) {
	if request := response.GetInputRequest(); request != nil && x.killTimer == nil {
		select {
		case x.inputRequests <- request:
		default: // The protocol allows only one at a time.
		}
	}
	if request := response.GetFileRequest(); request != nil && x.vetFile != nil {
		go x.answerFileRequest(request)
	}
	if warning := response.GetWarning(); warning != nil {
		x.plugin.warn(wire.DecodeDiagnostics([]*pb.Diagnostic{warning}, x.source))
	}
	if pause := response.GetPause(); pause != nil {
		x.pause = pause
	}
	x.noteProfile(response)
	if x.trace != nil {
		x.output.enqueue(x.trace, traceLines(response.GetTrace()))
	}
	x.output.enqueue(x.env.Output, x.withinLimit(response.GetOutput()))
	x.output.enqueue(sdk.Stderr(x.env.Output), x.stderr.pass(x.withinLimit(response.GetStderr())))
}

// withinLimit counts what the program has written. It stops the run at the output limit, and returns the part that fits.
func (x *exchange) withinLimit(output []byte) []byte {
	if limit := x.env.Limits.MaxOutput; limit > 0 && x.outputBytes+int64(len(output)) > limit {
		output = output[:limit-x.outputBytes]
		x.stop(x.env.Limits.OutputError(sdk.Position{}))
	}
	x.outputBytes += int64(len(output))
	return output
}

// stop asks the plugin to end the run, and starts the timer for killing it. The reason is nil if the context ended.
func (x *exchange) stop(reason error) {
	if x.killTimer == nil {
		x.stopReason, x.killTimer = reason, time.After(x.grace)
		go x.send(&pb.RunRequest{Message: &pb.RunRequest_Stop{Stop: &pb.Stop{}}})
	}
}

// finish writes the rest of the output, and returns the error of the whole run. ctx is the caller's own,
// and timed is that under the timeout.
func (x *exchange) finish(ctx, timed context.Context, err error) error {
	if x.output.err == nil {
		x.output.enqueue(sdk.Stderr(x.env.Output), x.stderr.finish())
	}
	switch complete := x.output.drain(ctx, timed); {
	case ctx.Err() != nil && (err == nil || !complete):
		return stopped(ctx)
	case x.output.err != nil && ctx.Err() == nil:
		return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot write the output: %w", x.output.err)
	case !complete && !isStopped(err):
		return stopped(timed)
	case complete && x.stopReason != nil:
		return x.stopReason
	}
	return err
}

// receive opens the stream, which unlocks its sending side, and then passes on all that arrives.
func (x *exchange) receive(ctx context.Context, first *pb.RunRequest, incoming chan<- received) {
	var err error
	if x.stream, err = x.plugin.Run(ctx, x.callOptions...); err == nil {
		_ = x.stream.Send(first) // Recv tells the cause.
	}
	x.sending.Unlock()
	for {
		r := received{err: err}
		if err == nil {
			r.response, r.err = x.stream.Recv()
		}
		if r.err == io.EOF {
			r.err = errors.New("it ended the run without an outcome")
		}
		select {
		case incoming <- r:
			err = r.err
		case <-ctx.Done():
			return
		}
	}
}

func (x *exchange) send(request *pb.RunRequest) {
	x.sending.Lock()
	defer x.sending.Unlock()
	if x.stream != nil {
		_ = x.stream.Send(request) // Recv tells the cause.
	}
}

func (x *exchange) answerFileRequest(request *pb.FileRequest) {
	verdict := wire.EncodeVerdict(x.vetFile(string(request.GetPath())))
	x.send(&pb.RunRequest{Message: &pb.RunRequest_FileVerdict{FileVerdict: verdict}})
}

func (x *exchange) answerInputRequests(ctx context.Context) {
	for {
		select {
		case request := <-x.inputRequests:
			data, err := x.input.read(request)
			if err != nil {
				x.inputErrors <- err
				return
			}
			x.send(&pb.RunRequest{Message: &pb.RunRequest_Input{Input: &pb.Input{Data: data}}})
		case <-ctx.Done():
			return
		}
	}
}

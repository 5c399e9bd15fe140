// Package dap is an editor's client of package debug: a server of the Debug Adapter Protocol for one program.
//
// It turns each request into a call of a [debug.Session], and keeps only what the protocol adds: which
// breakpoints belong to which file, and numbers for the values that the editor may open. docs/debugger.md
// lists what it offers.
//
// One goroutine handles the requests in order. A move runs on another, so that it can be paused; until it has
// ended, nothing else touches the session.
package dap

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/google/go-dap"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/sdk"
)

// threadID is that of the one thread which a program has.
const threadID = 1

type server struct {
	ctx      context.Context
	out      *sender
	builtins host.Builtins
	defaults host.Request
	console  *console
	origins  origins

	launched *launched      // nil before "launch"
	session  *debug.Session // nil then too, without debugging, and once the program is gone
	running  *running       // the move in progress, if any

	stops      map[string][]int // the numbers of the stops that each kind of request, or each file, has set
	containers []container      // by reference, from 1; they last until the program moves
	texts      map[string][]string

	afterReply func() // what the present request leads to
	hasLeft    bool
}

// Serve answers an editor until it disconnects, its messages end or ctx does. Defaults is what the command line
// asks of every launch.
func Serve(ctx context.Context, from io.Reader, to io.Writer, builtins host.Builtins, defaults host.Request) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	out := &sender{to: to}
	s := &server{
		ctx: ctx, out: out, builtins: builtins, defaults: defaults, console: newConsole(out), origins: origins{line: 1, column: 1},
		stops: map[string][]int{}, texts: map[string][]string{},
	}
	defer s.endProgram()
	requests, readFailure := make(chan request), make(chan error, 1)
	go func() { readFailure <- readRequests(ctx, bufio.NewReader(from), requests) }()

	for !s.hasLeft && out.err() == nil {
		select {
		case r := <-requests:
			s.handle(r)
		case result := <-s.running.results():
			s.running = nil
			s.report(result)
		case err := <-readFailure:
			return err
		case <-ctx.Done():
			return nil
		}
	}
	if err := out.err(); err != nil {
		return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot write the output: %w", err)
	}
	return nil
}

func readRequests(ctx context.Context, from *bufio.Reader, requests chan<- request) (err error) {
	for err == nil {
		var r request
		if r, err = readRequest(from); err != nil {
			break
		}
		select {
		case requests <- r:
		case <-ctx.Done():
			return nil
		}
		if errors.Is(r.fault, errHeader) {
			err = skipToHeader(from)
		}
	}
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		return nil
	}
	return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot read the input: %w", err)
}

func (s *server) handle(r request) {
	if r.fault != nil {
		respond(s.out, r, none{}, r.fault)
		return
	}
	s.afterReply = func() {}
	err := s.dispatch(r)
	s.afterReply()
	if s.session != nil && errors.As(err, new(debug.Lost)) {
		s.terminate(err)
	}
}

// dispatch answers a request, and returns the error that it has answered with.
func (s *server) dispatch(r request) error {
	switch r.Command {
	case "initialize":
		return answer(s, r, s.initialize)
	case "launch":
		return answer(s, r, s.launch)
	case "configurationDone":
		return answer(s, r, s.configurationDone)
	case "terminate":
		return answer(s, r, s.terminateRequest)
	case "disconnect":
		return answer(s, r, s.disconnect)

	case "setBreakpoints":
		return answer(s, r, betweenMoves(s, s.setBreakpoints))
	case "setFunctionBreakpoints":
		return answer(s, r, betweenMoves(s, s.setFunctionBreakpoints))
	case "setDataBreakpoints":
		return answer(s, r, betweenMoves(s, s.setDataBreakpoints))
	case "dataBreakpointInfo":
		return answer(s, r, whilePaused(s, s.dataBreakpointInfo))
	case "setExceptionBreakpoints": // A failure always stops, so there is no filter to choose.
		return answer(s, r, func(none) (none, error) { return none{}, nil })

	case "continue":
		return answer(s, r, s.resume)
	case "next":
		return answer(s, r, s.mover(debug.Next))
	case "stepIn":
		return answer(s, r, s.mover(debug.Step))
	case "stepOut":
		return answer(s, r, s.mover(debug.Finish))
	case "stepBack":
		return answer(s, r, s.mover(debug.Back))
	case "reverseContinue":
		return answer(s, r, s.mover(debug.ReverseContinue))
	case "pause":
		return answer(s, r, s.pause)

	case "threads":
		return answer(s, r, threads)
	case "stackTrace":
		return answer(s, r, whilePaused(s, s.stackTrace))
	case "exceptionInfo":
		return answer(s, r, whilePaused(s, s.exceptionInfo))
	case "scopes":
		return answer(s, r, whilePaused(s, s.scopes))
	case "variables":
		return answer(s, r, whilePaused(s, s.variables))
	case "setVariable":
		return answer(s, r, whilePaused(s, s.setVariable))
	case "setExpression":
		return answer(s, r, whilePaused(s, s.setExpression))
	case "evaluate":
		return answer(s, r, s.evaluate)
	}
	return answer(s, r, func(none) (none, error) { return none{}, fmt.Errorf("the request %.60q is not supported", r.Command) })
}

// handler does what one kind of request asks for, and returns the body of the response.
type handler[Arguments, Body any] = func(Arguments) (Body, error)

func answer[Arguments, Body any](s *server, r request, handle handler[Arguments, Body]) (err error) {
	var arguments Arguments
	var body Body
	if len(r.Arguments) > 0 {
		err = json.Unmarshal(r.Arguments, &arguments)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s cannot be a JSON %s", strings.TrimSuffix("arguments."+mismatch.Field, "."), mismatch.Value)
	} else if err == nil {
		body, err = handle(arguments)
	}
	respond(s.out, r, body, err)
	return err
}

var (
	errNoProgram = errors.New("no program is being debugged")
	errRunning   = errors.New("the program is running")
)

// whilePaused refuses a request unless the session can take a call.
func whilePaused[Arguments, Body any](s *server, handle handler[Arguments, Body]) handler[Arguments, Body] {
	return func(arguments Arguments) (body Body, err error) {
		switch {
		case s.session == nil:
			return body, errNoProgram
		case s.running != nil:
			return body, errRunning
		}
		return handle(arguments)
	}
}

// initializeArguments tell an absent flag, which is true, from a false one, as those of package dap do not.
type initializeArguments struct {
	LinesStartAt1   *bool  `json:"linesStartAt1"`
	ColumnsStartAt1 *bool  `json:"columnsStartAt1"`
	PathFormat      string `json:"pathFormat"`
}

func (s *server) initialize(arguments initializeArguments) (dap.Capabilities, error) {
	if arguments.PathFormat != "" && arguments.PathFormat != "path" {
		return dap.Capabilities{}, fmt.Errorf("the path format %.60q is not supported, only \"path\"", arguments.PathFormat)
	}
	s.origins = origins{line: originOf(arguments.LinesStartAt1), column: originOf(arguments.ColumnsStartAt1)}
	return dap.Capabilities{
		SupportsConfigurationDoneRequest:  true,
		SupportsTerminateRequest:          true,
		SupportsFunctionBreakpoints:       true,
		SupportsConditionalBreakpoints:    true,
		SupportsHitConditionalBreakpoints: true,
		SupportsDataBreakpoints:           true,
		SupportsStepBack:                  true,
		SupportsSteppingGranularity:       true,
		SupportsExceptionInfoRequest:      true,
		SupportsEvaluateForHovers:         true,
		SupportsSetVariable:               true,
		SupportsSetExpression:             true,
	}, nil
}

// resume is "continue", the one move whose response has a body.
func (s *server) resume(arguments moveArguments) (dap.ContinueResponseBody, error) {
	_, err := s.mover(debug.Continue)(arguments)
	return dap.ContinueResponseBody{AllThreadsContinued: true}, err
}

func threads(none) (dap.ThreadsResponseBody, error) {
	return dap.ThreadsResponseBody{Threads: []dap.Thread{{Id: threadID, Name: "program"}}}, nil
}

// explain returns an error on one line, with its place and its hint.
func explain(err error) string {
	failure, ok := errors.AsType[*sdk.Error](err)
	if !ok || len(failure.Diagnostics) == 0 {
		return err.Error()
	}
	first := failure.Diagnostics[0]
	text := first.Message
	if place := first.Position.String(); place != "" {
		text = place + ": " + text
	}
	if first.Hint != "" {
		text += "; " + first.Hint
	}
	return text
}

// Package lsp is `esorun lsp`: a server of the Language Server Protocol, version 3.16. docs/editors.md is its manual.
//
// It knows no language and runs no program. Each version of an open text is a [snapshot], which a host checks
// and analyses as it would for `esorun check`: with the configuration read afresh, under the same rules of
// trust, in a plugin process of its own. So a plugin that crashes or hangs costs one answer, and an edit of
// esorun.toml needs no restart. Package query answers the questions, and this one translates.
//
// Notifications are handled in order on the goroutine that reads. A request takes the snapshot of that moment,
// and is answered on a goroutine of its own.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/sdk"
)

// The error codes that the protocol adds to those of JSON-RPC.
const (
	codeNotInitialised  = -32002
	codeCancelled       = -32800
	codeContentModified = -32801
)

// Config is what the command line decides.
type Config struct {
	Builtins host.Builtins
	Request  host.Request // for every text, less its file
	Version  string
}

// phase is how far the conversation has come.
type phase int

const (
	awaitingInitialise phase = iota
	serving
	shutDown
)

type server struct {
	Config
	lifetime context.Context
	end      context.CancelCauseFunc

	// These belong to the goroutine that reads. Client does not change after initialisation.
	connection *jsonrpc2.Conn
	phase      phase
	client     abilities
	open       map[protocol.DocumentUri]*snapshot

	answering sync.WaitGroup // the requests in progress
	cancels   sync.Map       // their [context.CancelFunc] by [jsonrpc2.ID]

	publishing sync.Mutex   // keeps the diagnostics of an older text from overtaking those of a newer
	inPlugin   sync.RWMutex // read-locked while a plugin runs
}

// errDone ends a conversation that went as it should.
var errDone = errors.New("done")

// Serve talks to one client until that says "exit", its input ends or ctx does. As the protocol asks, it is an
// error if the client leaves without a "shutdown".
func Serve(ctx context.Context, input io.Reader, output io.Writer, config Config) error {
	s := &server{Config: config, open: map[protocol.DocumentUri]*snapshot{}}
	s.lifetime, s.end = context.WithCancelCause(ctx)
	defer s.end(nil)
	jsonrpc2.NewConn(s.lifetime, newStream(input, output, s.leave), s, jsonrpc2.SetLogger(log.New(io.Discard, "", 0)))
	<-s.lifetime.Done()
	s.inPlugin.Lock() // No process is left behind.
	defer s.inPlugin.Unlock()
	if err := context.Cause(s.lifetime); err != errDone {
		return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%w", err)
	}
	return nil
}

// leave ends the conversation once the requests in progress are answered.
func (s *server) leave() {
	s.answering.Wait()
	if s.phase == shutDown {
		s.end(errDone)
	}
	s.end(errors.New("the editor left without a shutdown request"))
}

// Handle implements [jsonrpc2.Handler].
func (s *server) Handle(_ context.Context, connection *jsonrpc2.Conn, message *jsonrpc2.Request) {
	if s.connection == nil {
		s.connection = connection
	}
	if message.Notif {
		if err := s.notified(message); err != nil {
			s.log(message.Method + ": " + asRPCError(err).Message) // A notification has no reply.
		}
		return
	}
	if s.phase == awaitingInitialise && message.Method == protocol.MethodInitialize {
		s.reply(message.ID, s.introduction(), withParams(message, s.initialise))
		return
	}
	answer, err := s.requested(message)
	if answer == nil {
		s.reply(message.ID, nil, err)
		return
	}
	ctx, cancel := context.WithCancel(s.lifetime)
	s.cancels.Store(message.ID, cancel)
	s.answering.Go(func() {
		defer cancel()
		result, err := answer(ctx)
		s.cancels.Delete(message.ID)
		s.reply(message.ID, result, err)
	})
}

// answerFunc works out the result of a request, which is whatever the protocol wants in JSON.
type answerFunc func(context.Context) (result any, err error)

// requested returns the work of a request. With neither that nor an error, its result is null.
func (s *server) requested(request *jsonrpc2.Request) (answerFunc, error) {
	switch {
	case s.phase == awaitingInitialise:
		return nil, rpcErrorf(codeNotInitialised, "the first request has to be %q", protocol.MethodInitialize)
	case s.phase == shutDown:
		return nil, rpcErrorf(jsonrpc2.CodeInvalidRequest, "the server has been shut down")
	case request.Method == protocol.MethodInitialize:
		return nil, rpcErrorf(jsonrpc2.CodeInvalidRequest, "the server is already initialised")
	}
	switch request.Method {
	case protocol.MethodShutdown:
		s.phase = shutDown
		s.answering.Wait()
		return nil, nil
	case protocol.MethodTextDocumentHover:
		return s.ask(request, question.hover)
	case protocol.MethodTextDocumentCompletion:
		return s.ask(request, question.completions)
	case protocol.MethodTextDocumentDefinition:
		return s.ask(request, question.definitions)
	case protocol.MethodTextDocumentReferences:
		return s.ask(request, question.references)
	case protocol.MethodTextDocumentDocumentSymbol:
		return s.ask(request, question.outline)
	case protocol.MethodTextDocumentSemanticTokensFull:
		return s.ask(request, question.tokens)
	}
	return nil, rpcErrorf(jsonrpc2.CodeMethodNotFound, "there is no method %q", request.Method)
}

// notified acts on a notification. One that is unknown or comes out of turn is dropped, as the protocol asks.
func (s *server) notified(notification *jsonrpc2.Request) error {
	if notification.Method == protocol.MethodExit {
		s.leave()
	}
	if s.phase != serving {
		return nil
	}
	switch notification.Method {
	case protocol.MethodTextDocumentDidOpen:
		return withParams(notification, s.opened)
	case protocol.MethodTextDocumentDidChange:
		return withParams(notification, s.changed)
	case protocol.MethodTextDocumentDidClose:
		return withParams(notification, s.closed)
	case protocol.MethodTextDocumentDidSave, protocol.MethodWorkspaceDidChangeWatchedFiles:
		s.refresh()
	case protocol.MethodCancelRequest:
		return withParams(notification, func(params struct{ ID jsonrpc2.ID }) error {
			if cancel, isInProgress := s.cancels.Load(params.ID); isInProgress {
				cancel.(context.CancelFunc)()
			}
			return nil
		})
	}
	return nil
}

// withParams decodes the parameters of a message, and does work with them.
func withParams[Params any](message *jsonrpc2.Request, work func(Params) error) error {
	var params Params
	if message.Params == nil || string(*message.Params) == "null" {
		return rpcErrorf(jsonrpc2.CodeInvalidParams, "the parameters are missing")
	}
	if err := json.Unmarshal(*message.Params, &params); err != nil {
		return rpcErrorf(jsonrpc2.CodeInvalidParams, "bad parameters: %v", err)
	}
	return work(params)
}

func (s *server) reply(id jsonrpc2.ID, result any, err error) {
	if err != nil {
		s.sent(s.connection.ReplyWithError(s.lifetime, id, asRPCError(err)))
	} else {
		s.sent(s.connection.Reply(s.lifetime, id, result))
	}
}

// log writes to the client's log of this server.
func (s *server) log(text string) {
	s.sent(s.connection.Notify(s.lifetime, protocol.ServerWindowLogMessage, protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: text}))
}

// sent ends the conversation if a message could not be written.
func (s *server) sent(err error) {
	if err != nil {
		s.end(fmt.Errorf("cannot write to the editor: %w", err))
	}
}

func rpcErrorf(code int64, format string, args ...any) *jsonrpc2.Error {
	return &jsonrpc2.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func asRPCError(err error) *jsonrpc2.Error {
	if known, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return known
	}
	return rpcErrorf(jsonrpc2.CodeInternalError, "%v", err)
}

package lsp

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/sdk"
)

const (
	// typingPause is how long a changed text waits for the next key before it is checked.
	typingPause = 150 * time.Millisecond

	// outdatedGrace is how long the analysis of a text may go on once that has changed. A completion for the last
	// key but one is still of use.
	outdatedGrace = 2 * time.Second

	// pluginTimeout bounds a check or an analysis, which an include of a named pipe would hold up for ever.
	pluginTimeout = 30 * time.Second
)

// snapshot is one version of an open text.
type snapshot struct {
	item   protocol.TextDocumentItem
	path   string // empty if it is in no file
	source sdk.Source

	stopChecking, stopAnalysing context.CancelFunc

	// analysed starts the analysis when it is first called. The channel is closed once document is set, which
	// stays nil if the text was outdated before that.
	analysed func() <-chan struct{}
	document *query.Document
}

func (s *server) opened(params protocol.DidOpenTextDocumentParams) error {
	if params.TextDocument.URI == "" {
		return rpcErrorf(jsonrpc2.CodeInvalidParams, "the document has no URI")
	}
	s.update(params.TextDocument, 0)
	return nil
}

func (s *server) changed(params protocol.DidChangeTextDocumentParams) error {
	last, err := s.find(params.TextDocument.URI)
	if err != nil {
		return err
	}
	item := last.item
	for _, change := range params.ContentChanges {
		whole, isWhole := change.(protocol.TextDocumentContentChangeEventWhole)
		if !isWhole {
			return rpcErrorf(jsonrpc2.CodeInvalidParams, "a change has to give the whole text")
		}
		item.Text = whole.Text
	}
	item.Version = params.TextDocument.Version
	s.update(item, typingPause)
	return nil
}

func (s *server) closed(params protocol.DidCloseTextDocumentParams) error {
	last, err := s.find(params.TextDocument.URI)
	if err != nil {
		return err
	}
	last.outdate()
	delete(s.open, last.item.URI)
	s.publish(s.lifetime, protocol.PublishDiagnosticsParams{URI: last.item.URI, Diagnostics: []protocol.Diagnostic{}})
	return nil
}

// refresh reads every open text anew, since a file that it includes or its configuration may have changed.
func (s *server) refresh() {
	for _, last := range s.open {
		s.update(last.item, typingPause)
	}
}

func (s *server) find(uri protocol.DocumentUri) (*snapshot, error) {
	if found := s.open[uri]; found != nil {
		return found, nil
	}
	return nil, rpcErrorf(jsonrpc2.CodeInvalidParams, "the document %q is not open", uri)
}

// update makes a text the current one of its document, and checks it after a delay.
func (s *server) update(item protocol.TextDocumentItem, delay time.Duration) {
	if last := s.open[item.URI]; last != nil {
		last.outdate()
	}
	next := &snapshot{item: item, path: pathOf(item.URI)}
	if next.source = query.SourceOf(next.path, item.Text); next.path == "" {
		next.source.Name = "<editor>"
	}
	var checking, analysing context.Context
	checking, next.stopChecking = context.WithCancel(s.lifetime)
	analysing, next.stopAnalysing = context.WithCancel(s.lifetime)
	next.analysed = sync.OnceValue(func() <-chan struct{} {
		done := make(chan struct{})
		go func() {
			defer close(done)
			next.document = s.analyse(analysing, next)
		}()
		return done
	})
	s.open[item.URI] = next
	time.AfterFunc(delay, func() { s.diagnose(checking, next) })
}

func (t *snapshot) outdate() {
	t.stopChecking()
	time.AfterFunc(outdatedGrace, t.stopAnalysing)
}

// await returns what the text means.
func (t *snapshot) await(ctx context.Context) (*query.Document, error) {
	select {
	case <-ctx.Done():
		return nil, rpcErrorf(codeCancelled, "the request was cancelled")
	case <-t.analysed():
	}
	if t.document == nil {
		return nil, rpcErrorf(codeContentModified, "the text has changed")
	}
	return t.document, nil
}

// analyse returns a document without tokens or symbols if the analysis fails, and nil if ctx ends.
func (s *server) analyse(ctx context.Context, t *snapshot) *query.Document {
	var analysis sdk.Analysis
	if len(t.source.Text) <= query.MaxAnalysedBytes {
		err := s.withHost(ctx, t, nil, func(ctx context.Context, h *host.Host) (err error) {
			analysis, err = h.Analyse(ctx, t.source)
			return err
		})
		if ctx.Err() != nil {
			return nil
		}
		// The check meets any other error too, and shows it.
		if failure, ok := errors.AsType[*sdk.Error](err); ok && failure.Kind == sdk.PluginFailed {
			s.log(failure.Error())
		}
	}
	return query.New(t.source, analysis)
}

// withHost does work with the host that a run of the text's file would have.
func (s *server) withHost(ctx context.Context, t *snapshot, notify func(sdk.Diagnostic), work func(context.Context, *host.Host) error) error {
	s.inPlugin.RLock()
	defer s.inPlugin.RUnlock()
	if err := ctx.Err(); err != nil {
		return err
	}
	request := s.Request
	request.File, request.Notify = t.path, notify
	if request.Language == "" && filepath.Ext(t.path) == "" {
		// A modeline or a workspace's settings may have told the editor, so this is no more trusted than they are.
		// The prefix keeps our ids apart from others, such as that of the command runner "just".
		request.Language, request.LanguageFoundIn = strings.TrimPrefix(t.item.LanguageID, "esorun-"), t.source.Name
	}
	h, err := host.New(s.Builtins, request)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeoutCause(ctx, pluginTimeout, fmt.Errorf("the language did not answer within %v", pluginTimeout))
	defer cancel()
	return work(ctx, h)
}

// Package worker is the playground's door to the core. It answers the page's requests inside a Web Worker, one at
// a time: it checks, explains, runs and debugs a program, and knows no language.
//
// A program is always in the sandbox and has no folder, so it gets no permission and includes no file. Nothing here
// stops a run on request, since a worker that computes receives no messages. The page ends the worker instead.
//
// Only serve_js.go needs a browser, so the rest is tested as plain Go.
package worker

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/internal/system/ceiling"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/sdk"
)

// Page takes what a request yields before its reply.
type Page interface {
	io.Writer // the program's output
	Stderr() io.Writer
	Bound(Bounds)
}

// Worker answers requests in some languages, and holds the program that is being debugged.
type Worker struct {
	languages      []sdk.Language
	page           Page
	stdout, stderr *batchWriter
	document       *document // the last that was analysed
	debugger       *debugger // nil until a program has been started
}

// New returns a worker for these languages.
func New(page Page, languages ...sdk.Language) *Worker {
	return &Worker{languages: languages, page: page, stdout: &batchWriter{to: page}, stderr: &batchWriter{to: page.Stderr()}}
}

// output returns a program's output, with its standard error.
func (w *Worker) output() io.Writer { return sdk.WithStderr(w.stdout, w.stderr) }

// Answer returns the reply to a request, both as JSON. All output has reached the page by then.
func (w *Worker) Answer(message []byte) []byte {
	defer w.stdout.flush()
	defer w.stderr.flush()
	var r request
	if err := json.Unmarshal(message, &r); err != nil {
		return encode[struct{}](nil, usageErrorf("bad request: %w", err))
	}

	limit := timelimit.Limit{Since: time.Now().Add(-time.Duration(r.ElapsedMs) * time.Millisecond), Timeout: r.Limits.timeout()}
	memory := ceiling.For(r.Limits.ofRun())
	w.page.Bound(Bounds{
		MemoryBytes: memory.Bytes(), MemoryFailure: *failureOf(memory.Failure()), TimeFailure: *failureOf(limit.Failure(sdk.Position{})),
	})
	ctx, cancel := limit.Bound(context.Background())
	defer cancel()

	c := call{ctx: ctx, request: r, limit: limit}
	switch r.Method {
	case "tokens":
		return answer(c, w.tokens)
	case "hover":
		return answer(c, w.hover)
	case "complete":
		return answer(c, w.complete)
	case "check":
		return answer(c, w.check)
	case "expand":
		return answer(c, w.expand)
	case "run":
		return answer(c, w.run)
	case "debug":
		return answer(c, w.startDebugger)
	case "break":
		return answer(c, w.debugger.setBreakpoints)
	case "move":
		return answer(c, w.debugger.move)
	}
	return encode[struct{}](nil, usageErrorf("unknown method %q", r.Method))
}

// call is a request under its time limit.
type call struct {
	request
	ctx   context.Context
	limit timelimit.Limit
}

func answer[Result any](c call, method func(call) (*Result, error)) []byte {
	result, err := method(c)
	// Only the time limit ends a call's context.
	if stopped, ok := errors.AsType[*sdk.Error](err); ok && stopped.Kind == sdk.Stopped {
		err = c.limit.Failure(stopped.Diagnostics[0].Position).WithNotes(stopped.Diagnostics[1:]...)
	}
	return encode(result, err)
}

func encode[Result any](result *Result, err error) []byte {
	encoded, _ := json.Marshal(reply[Result]{Result: result, Failure: failureOf(err)}) // Plain structs do not fail.
	return encoded
}

// load finds the language of a program, and checks its options.
func (w *Worker) load(p program) (sdk.Language, sdk.Program, error) {
	i := slices.IndexFunc(w.languages, func(language sdk.Language) bool { return language.Describe().Name == p.Language })
	if i < 0 {
		return nil, sdk.Program{}, usageErrorf("unknown language %q", p.Language)
	}
	descriptor := w.languages[i].Describe()
	loaded := sdk.Program{Source: query.SourceOf(p.Name, p.Text), Options: map[string]sdk.Value{}, Sandbox: true}
	var err error
	for _, name := range slices.Sorted(maps.Keys(p.Options)) {
		if loaded.Options[name], err = parseOption(descriptor, name, p.Options[name]); err != nil {
			return nil, sdk.Program{}, err
		}
	}
	loaded, err = descriptor.Complete(loaded)
	return w.languages[i], loaded, err
}

func parseOption(language sdk.Descriptor, name, text string) (sdk.Value, error) {
	option, err := language.Option(name)
	switch {
	case err != nil:
		return sdk.Value{}, err
	case option.Permission:
		return sdk.Value{}, usageErrorf("%s is a permission, and the playground grants none", name)
	case option.Default.Type() == sdk.ListType:
		return sdk.List(strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })...), nil
	}
	value, err := option.Parse(text)
	if err != nil {
		return value, usageErrorf("bad value %q for %s: %w", text, name, err)
	}
	return value, nil
}

func usageErrorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
}

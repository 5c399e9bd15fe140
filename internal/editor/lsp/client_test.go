package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/internal/wire"
	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/serve"
)

var builtins = []sdk.Language{just.Language{}, bfj.Classic{}, intj.Language{}, justif.Language{}}

// TestMain makes the test binary the plugin of those languages, and of the toy, which is no [sdk.Analyser].
func TestMain(m *testing.M) {
	if os.Getenv(wire.Handshake.MagicCookieKey) != "" {
		serve.Main(append(builtins, testbed.Toy{})...)
		return
	}
	os.Exit(m.Run())
}

// client is an editor that sends and receives plain JSON.
type client struct {
	*testing.T
	input    io.WriteCloser
	received chan message
	result   chan error // of Serve
	lastID   int
	userFile string
}

type message struct {
	ID             json.RawMessage
	Method         string
	Params, Result json.RawMessage
	Error          *jsonrpc2.Error
}

// connect starts a server in an empty folder.
func connect(t *testing.T, request host.Request) *client {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	config := Config{Builtins: host.Builtins{Command: []string{self}}, Request: request}
	for _, language := range builtins {
		config.Builtins.Languages = append(config.Builtins.Languages, language.Describe())
	}
	serverInput, input := io.Pipe()
	output, serverOutput := io.Pipe()
	c := &client{T: t, input: input, received: make(chan message, 100), result: make(chan error, 1), userFile: testbed.Enter(t)}
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		c.result <- Serve(ctx, serverInput, serverOutput, config)
		close(c.result)
	}()
	go func() {
		for reader, next := bufio.NewReader(output), (message{}); (jsonrpc2.VSCodeObjectCodec{}).ReadObject(reader, &next) == nil; next = (message{}) {
			c.received <- next
		}
	}()
	t.Cleanup(func() {
		stop()
		<-c.result
		input.Close()
		output.Close()
	})
	return c
}

// start is connect with an initialisation.
func start(t *testing.T, request host.Request) *client {
	c := connect(t, request)
	c.call("initialize", `{"capabilities":{"textDocument":{"hover":{"contentFormat":["markdown"]}}}}`)
	return c
}

func (c *client) write(text string) {
	if _, err := io.WriteString(c.input, text); err != nil {
		c.Fatal(err)
	}
}

func (c *client) send(body string) {
	c.write(fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body))
}

func (c *client) notify(method, params string) {
	c.send(fmt.Sprintf(`{"jsonrpc":"2.0","method":%q,"params":%s}`, method, params))
}

func (c *client) request(method, params string) {
	c.lastID++
	c.send(fmt.Sprintf(`{"jsonrpc":"2.0","id":%d,"method":%q,"params":%s}`, c.lastID, method, params))
}

// await returns the next notification of a method, or with none the next reply. It passes over all else.
func (c *client) await(method string) message {
	c.Helper()
	for deadline := time.After(2 * time.Minute); ; {
		select {
		case next := <-c.received:
			if next.Method == method {
				return next
			}
		case <-deadline:
			c.Fatalf("no message %q came", method)
		}
	}
}

// call returns the result of a request, or the code of its error.
func (c *client) call(method, params string) string {
	c.Helper()
	c.request(method, params)
	return c.await("").outcome()
}

func (m message) outcome() string {
	if m.Error != nil {
		return fmt.Sprint(m.Error.Code)
	}
	return string(m.Result)
}

// uri returns that of a file in the working directory, in JSON.
func uri(name string) string {
	if !strings.HasPrefix(name, "untitled:") {
		name = (&snapshot{}).uriOf(filepath.FromSlash(name))
	}
	return quote(name)
}

func quote(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

func (c *client) open(name, language, text string) {
	c.notify("textDocument/didOpen", fmt.Sprintf(`{"textDocument":{"uri":%s,"languageId":%q,"version":1,"text":%s}}`, uri(name), language, quote(text)))
}

func (c *client) change(name string, version int, text string) {
	c.notify("textDocument/didChange", fmt.Sprintf(`{"textDocument":{"uri":%s,"version":%d},"contentChanges":[{"text":%s}]}`, uri(name), version, quote(text)))
}

func at(name string, line, character int) string {
	return fmt.Sprintf(`{"textDocument":{"uri":%s},"position":{"line":%d,"character":%d}}`, uri(name), line, character)
}

func (c *client) diagnostics() string {
	c.Helper()
	return string(c.await("textDocument/publishDiagnostics").Params)
}

// want requires each part in a text.
func (c *client) want(got string, parts ...string) {
	c.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			c.Errorf("%s\nlacks %s", got, part)
		}
	}
}

package dap_test

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	protocol "github.com/google/go-dap"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/editor/dap"
)

// The tests with a program are those of a real client, in the folder client.

func framed(content string) string {
	return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(content), content)
}

func request(command, arguments string) string {
	return framed(fmt.Sprintf(`{"seq": 7, "type": "request", "command": %q, "arguments": %s}`, command, arguments))
}

// replies returns all that a server answers to some input.
func replies(t *testing.T, input string) (all []protocol.Message) {
	t.Helper()
	var output bytes.Buffer
	if err := dap.Serve(t.Context(), strings.NewReader(input), &output, host.Builtins{}, host.Request{}); err != nil {
		t.Fatal(err)
	}
	for from := bufio.NewReader(&output); ; {
		message, err := protocol.ReadProtocolMessage(from)
		if err == io.EOF {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		all = append(all, message)
	}
}

func TestBadMessageIsRefusedAndTheNextAnswered(t *testing.T) {
	bad := map[string]string{
		framed(`{"seq": 7,`): "cannot read the message",
		framed(`[]`):         "cannot read the message",
		framed(``):           "cannot read the message",
		framed(`null`):       `the type "request"`,
		framed(`{"type": "event", "event": "x"}`):            `the type "request"`,
		"Content-Length: many\r\n\r\n{}":                     "cannot read the header",
		"Content-Length: 99999999\r\n\r\n{}":                 "cannot read the header",
		"Content-Length: 99999999999999999999\r\n\r\n{}":     "cannot read the header",
		"Content-Type: text\r\nAnother: header\r\n\r\n{}":    "cannot read the header",
		request("attach", `{}`):                              `"attach" is not supported`,
		request("initialize", `{"pathFormat": "uri"}`):       `"uri" is not supported`,
		request("variables", `{"variablesReference": "1"}`):  "arguments.variablesReference cannot be a JSON string",
		request("next", `[]`):                                "arguments cannot be a JSON array",
		request("setBreakpoints", `{"source": {"name":""}}`): "has no path",
	}
	for _, command := range strings.Fields(`configurationDone setFunctionBreakpoints setDataBreakpoints dataBreakpointInfo continue next
		stepIn stepOut stepBack reverseContinue pause stackTrace exceptionInfo scopes variables setVariable setExpression evaluate`) {
		bad[request(command, `null`)] = "no program is being debugged"
	}
	for input, want := range bad {
		got := replies(t, input+request("threads", `{}`))
		if len(got) != 2 {
			t.Fatalf("%q: got %d replies, want 2", input, len(got))
		}
		if refusal, ok := got[0].(*protocol.ErrorResponse); !ok || !strings.Contains(refusal.Message, want) {
			t.Errorf("%q: got %+v, want an error with %q", input, got[0], want)
		}
		if answer, ok := got[1].(*protocol.ThreadsResponse); !ok || answer.RequestSeq != 7 || answer.Seq != 2 {
			t.Errorf("%q: then got %+v, want the threads", input, got[1])
		}
	}
}

func TestDisconnectEndsTheServer(t *testing.T) {
	if got := replies(t, request("disconnect", `{}`)+request("threads", `{}`)); len(got) != 1 {
		t.Errorf("got %+v, want one reply", got)
	}
}

func TestResponseWithNothingToSayHasNoBody(t *testing.T) {
	var output strings.Builder
	err := dap.Serve(t.Context(), strings.NewReader(request("disconnect", `{}`)), &output, host.Builtins{}, host.Request{})
	if want := framed(`{"seq":1,"type":"response","request_seq":7,"success":true,"command":"disconnect"}`); err != nil || output.String() != want {
		t.Errorf("got %q and %v, want %q", &output, err, want)
	}
}

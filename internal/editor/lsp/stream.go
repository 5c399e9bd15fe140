package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strconv"
	"sync"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/esorun/esorun/sdk"
)

// maxMessageBytes leaves room for the largest source with its escapes.
const maxMessageBytes = 4 * sdk.MaxSourceBytes

// stream is a [jsonrpc2.ObjectStream] that answers a malformed message itself, and reads on. With the library's
// own stream, such a message ends the connection.
type stream struct {
	input *bufio.Reader
	atEnd func() // called at the end of the input, while the output is still open

	writing sync.Mutex
	output  *bufio.Writer
}

func newStream(input io.Reader, output io.Writer, atEnd func()) *stream {
	return &stream{input: bufio.NewReader(input), output: bufio.NewWriter(output), atEnd: atEnd}
}

// Close does nothing, since the streams are the caller's.
func (*stream) Close() error { return nil }

// WriteObject sends one message.
func (s *stream) WriteObject(message any) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	if err := (jsonrpc2.VSCodeObjectCodec{}).WriteObject(s.output, message); err != nil {
		return err
	}
	return s.output.Flush()
}

// refusal is a [jsonrpc2.Response] whose id may be null.
type refusal struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id"`
	Error   *jsonrpc2.Error `json:"error"`
}

// ReadObject reads the next request or notification that is well formed.
func (s *stream) ReadObject(message any) error {
	for {
		body, problem, err := s.readBody()
		if err != nil {
			s.atEnd()
			return err
		}
		var envelope struct{ ID, Method, Result, Error json.RawMessage }
		switch {
		case problem != nil:
		case !json.Valid(body):
			problem = rpcErrorf(jsonrpc2.CodeParseError, "the message is not JSON")
		case json.Unmarshal(body, &envelope) != nil:
			problem = rpcErrorf(jsonrpc2.CodeInvalidRequest, "the message is not an object")
		case envelope.Method == nil && (envelope.Result != nil || envelope.Error != nil):
			continue // It is a response, though nothing was asked.
		case envelope.ID != nil && json.Unmarshal(envelope.ID, new(jsonrpc2.ID)) != nil:
			envelope.ID, problem = nil, rpcErrorf(jsonrpc2.CodeInvalidRequest, "an id has to be a string, or a whole number from 0")
		case json.Unmarshal(body, message) != nil:
			problem = rpcErrorf(jsonrpc2.CodeInvalidRequest, "the message is neither a request nor a notification")
		default:
			return nil
		}
		_ = s.WriteObject(refusal{Version: "2.0", ID: envelope.ID, Error: problem}) // The next reply finds out if the output is gone.
	}
}

// readBody reads the header of a message, and then its body. The length may stand anywhere in its line, which
// finds the next message after a body that had none or a wrong one.
func (s *stream) readBody() (body []byte, problem *jsonrpc2.Error, err error) {
	const lengthKey = "content-length:"
	length, hasHeader := int64(-1), false
	for {
		line, isPart, err := s.input.ReadLine()
		if err != nil {
			return nil, nil, err
		}
		if len(line) == 0 && !isPart && hasHeader {
			break
		}
		hasHeader = hasHeader || len(line) > 0
		if _, digits, found := bytes.Cut(bytes.ToLower(line), []byte(lengthKey)); found {
			if length, err = strconv.ParseInt(string(bytes.TrimSpace(digits)), 10, 32); err != nil {
				length = -1
			}
		}
	}
	switch {
	case length < 0:
		return nil, rpcErrorf(jsonrpc2.CodeParseError, "the message has no proper Content-Length"), nil
	case length > maxMessageBytes:
		_, err = io.CopyN(io.Discard, s.input, length)
		return nil, rpcErrorf(jsonrpc2.CodeInvalidRequest, "the message is larger than %d MiB", maxMessageBytes>>20), err
	}
	body = make([]byte, length)
	_, err = io.ReadFull(s.input, body)
	return body, nil, err
}

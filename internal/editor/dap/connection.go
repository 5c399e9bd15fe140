package dap

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"

	"github.com/google/go-dap"
)

// request is a message from the editor, with its arguments still to be decoded.
type request struct {
	dap.Request
	Arguments json.RawMessage `json:"arguments"`

	fault error // why the message is no request; the other fields hold what could be read of it
}

// readRequest reads the next message. Its error means that no more can follow.
func readRequest(from *bufio.Reader) (request, error) {
	content, err := dap.ReadBaseMessage(from)
	if errors.As(err, new(*dap.BaseProtocolError)) || errors.Is(err, strconv.ErrRange) {
		return request{fault: fmt.Errorf("%w: %w", errHeader, err)}, nil
	} else if err != nil {
		return request{}, err
	}
	var r request
	if err := json.Unmarshal(content, &r); err != nil {
		r.fault = fmt.Errorf("cannot read the message: %w", err)
	} else if r.Type != "request" {
		r.fault = fmt.Errorf("expected a message of the type \"request\", found %.60q", r.Type)
	}
	return r, nil
}

var errHeader = errors.New("cannot read the header of the message")

// skipToHeader drops what is left of a message whose length is unknown.
func skipToHeader(from *bufio.Reader) error {
	const header = "Content-Length: "
	for {
		ahead, err := from.Peek(len(header))
		if err != nil || string(ahead) == header {
			return err
		}
		_, _ = from.Discard(1) // It is in the buffer.
	}
}

// sender writes the messages to the editor. A running program's output comes from another goroutine.
type sender struct {
	mutex   sync.Mutex
	to      io.Writer
	lastSeq int
	failure error
}

// send numbers a message by its header, and writes it.
func (s *sender) send(header *dap.ProtocolMessage, message dap.Message) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.failure == nil {
		s.lastSeq++
		header.Seq = s.lastSeq
		s.failure = dap.WriteProtocolMessage(s.to, message)
	}
}

func (s *sender) err() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.failure
}

// none is the arguments or the body of a message that has no such part. Helix takes an empty body for a
// failure, so it is left out.
type none struct{}

// bodyOf returns nil for [none].
func bodyOf[Body any](body Body) *Body {
	if _, isNone := any(body).(none); isNone {
		return nil
	}
	return &body
}

func respond[Body any](s *sender, to request, body Body, err error) {
	head := dap.Response{ProtocolMessage: dap.ProtocolMessage{Type: "response"}, RequestSeq: to.Seq, Command: to.Command, Success: err == nil}
	if err != nil {
		refusal := &dap.ErrorResponse{Response: head}
		refusal.Message = explain(err)
		// A format has variables in braces, so the text, which may quote a program, is one of those.
		refusal.Body.Error = &dap.ErrorMessage{Id: 1, Format: "{_reason}", Variables: map[string]string{"_reason": refusal.Message}}
		refusal.Body.Error.ShowUser = to.Command == "launch" || to.Command == "setVariable"
		s.send(&refusal.ProtocolMessage, refusal)
		return
	}
	response := &struct {
		dap.Response
		Body *Body `json:"body,omitempty"`
	}{head, bodyOf(body)}
	s.send(&response.ProtocolMessage, response)
}

func emit[Body any](s *sender, name string, body Body) {
	event := &struct {
		dap.Event
		Body *Body `json:"body,omitempty"`
	}{dap.Event{ProtocolMessage: dap.ProtocolMessage{Type: "event"}, Event: name}, bodyOf(body)}
	s.send(&event.ProtocolMessage, event)
}

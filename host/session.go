package host

import (
	"context"
	"io"

	"github.com/esorun/esorun/internal/ui/repl"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// REPL runs one entry after another in the request's language, until the user leaves or the input ends.
// It reports the errors of entries itself, and the limits hold for each entry.
func (h *Host) REPL(ctx context.Context, args []string, at Terminal) error {
	dialog := terminal.New(ctx, terminal.Streams(at))
	var t *tool
	err := dialog.Interruptibly(func(starting context.Context) (err error) {
		t, err = h.openTool(starting, ctx, sdk.Source{}, args)
		return err
	})
	if err != nil {
		return err
	}
	defer t.Close()
	if err := t.require(pb.Capability_CAPABILITY_SESSION, "the REPL"); err != nil {
		return err
	}
	t.warn = dialog.Report
	return asFailure(ctx, repl.Run(dialog, t.language, &session{tool: t}))
}

// session is a [repl.Session].
type session struct {
	*tool
	opened *pb.OpenSessionResponse // tells what the session can do
}

func (s *session) Warnings(entry sdk.Source) []sdk.Diagnostic { return warningsOf(entry, s.language) }

func (s *session) Open(ctx context.Context) (sdk.Greeting, error) {
	response, err := callUnary(ctx, s.tool, func(ctx context.Context) (*pb.OpenSessionResponse, error) {
		return s.OpenSession(ctx, &pb.OpenSessionRequest{Start: s.start})
	})
	if err == nil {
		s.opened = response
		err = s.host.noteOptionPlaces(s.connection, wire.DecodeFailure(response.GetFailure(), s.source))
	}
	return sdk.Greeting{Banner: response.GetBanner(), Prompt: response.GetPrompt(), Farewell: response.GetFarewell()}, err
}

func (s *session) Enter(ctx context.Context, entry sdk.Source, args []string, input io.Reader, output io.Writer) error {
	if len(args) > 0 && !s.opened.GetTakesArgs() {
		s.warn([]sdk.Diagnostic{{Severity: sdk.SeverityWarning, Message: "the arguments are ignored, since the REPL of " + s.language.Name + " takes none"}})
	}
	_, err := s.exchange(ctx, &pb.RunRequest{Message: &pb.RunRequest_Entry{Entry: wire.EncodeEntry(entry, args)}}, entry, input, output)
	return err
}

func (s *session) State(ctx context.Context) (sdk.State, error) {
	response, err := callUnary(ctx, s.tool, func(ctx context.Context) (*pb.InspectSessionResponse, error) {
		return s.InspectSession(ctx, &pb.InspectSessionRequest{})
	})
	return wire.DecodeState(response.GetState()), err
}

// Complete leaves the plugin alive when ctx ends, unlike [callUnary]. The next entry finds out if it has failed.
func (s *session) Complete(ctx context.Context, entry string) (typed string, symbols []sdk.Symbol) {
	if !s.opened.GetCompletes() {
		return "", nil
	}
	response, _ := s.CompleteEntry(ctx, &pb.CompleteEntryRequest{Text: entry})
	return wire.DecodeCompletions(response)
}

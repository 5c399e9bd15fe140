package wire_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// sent returns a message as the other end receives it.
func sent[Message proto.Message](t *testing.T, message Message) Message {
	t.Helper()
	encoded, err := proto.Marshal(message)
	received := message.ProtoReflect().New().Interface()
	if err := errors.Join(err, proto.Unmarshal(encoded, received)); err != nil {
		t.Fatal(err)
	}
	return received.(Message)
}

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}

type listingToy struct{ testbed.Toy }

func (listingToy) Disassemble(context.Context, sdk.Program, bool) (string, error) { return "", nil }

func TestLanguageTravels(t *testing.T) {
	plain := sent(t, wire.EncodeLanguage(testbed.Toy{}))
	wantEqual(t, wire.DecodeDescriptor(plain), testbed.Toy{}.Describe())
	wantEqual(t, plain.GetCapabilities(), nil)
	wantEqual(t, wire.EncodeLanguage(listingToy{}).GetCapabilities(), []pb.Capability{pb.Capability_CAPABILITY_DISASSEMBLE})
}

func TestStartTravels(t *testing.T) {
	program := sdk.Program{
		Source: sdk.Source{Name: "caf\xe9.toy", Text: "text"}, Sandbox: true, Folder: "\xff",
		Options: map[string]sdk.Value{"flag": sdk.Bool(true), "zero": sdk.Int(0), "empty": sdk.Text(""), "none": sdk.List(), "list": sdk.List("a", "")},
	}
	for _, engine := range []sdk.Engine{sdk.EngineAuto, sdk.EngineNative, sdk.EnginePortable} {
		env := sdk.Env{Args: []string{"", "\xff"}, Engine: engine, Limits: sdk.Limits{MaxSteps: 1, MaxOutput: 2, MaxMemory: 3}}
		start := sent(t, wire.EncodeStart(wire.EncodeProgram("toy", program), env))
		wantEqual(t, wire.DecodeProgram(start.GetProgram()), program)
		wantEqual(t, wire.DecodeEnv(start), env)
	}
	wantEqual(t, wire.EncodeStart(nil, sdk.Env{}).GetLimits().GetMaxMemory(), sdk.DefaultMaxMemory)
}

func TestFailureTravels(t *testing.T) {
	for kind := sdk.RuntimeError; kind <= sdk.Stopped; kind++ {
		var want error = &sdk.Error{Kind: kind, Diagnostics: []sdk.Diagnostic{
			{Position: sdk.Position{File: "f", Line: 2, Column: 9, Excerpt: "text", Elided: 7}, Message: "message", Hint: "hint"},
			{Severity: sdk.SeverityWarning}, {Severity: sdk.SeverityNote},
		}}
		wantEqual(t, wire.DecodeFailure(sent(t, wire.EncodeFailure(fmt.Errorf("wrapped: %w", want))), sdk.Source{}), want)
	}
	wantEqual(t, wire.DecodeFailure(wire.EncodeFailure(nil), sdk.Source{}), nil)
}

func TestUntidyFailures(t *testing.T) {
	decoded := func(failure *pb.Failure) error { return wire.DecodeFailure(sent(t, failure), sdk.Source{}) }
	testbed.WantFailure(t, decoded(wire.EncodeFailure(errors.New("caf\xe9"))), sdk.RuntimeError, "caf\uFFFD")
	testbed.WantFailure(t, decoded(wire.EncodeFailure(context.Canceled)), sdk.Stopped, "canceled")
	testbed.WantFailure(t, decoded(wire.EncodeFailure(context.DeadlineExceeded)), sdk.Stopped, "deadline")
	testbed.WantFailure(t, decoded(&pb.Failure{Kind: 99}), sdk.RuntimeError, "does not say why")
}

func TestPositionsAreCompletedFromTheProgram(t *testing.T) {
	program := sdk.Source{Name: "p", Text: "one\ntwo"}
	for given, want := range map[sdk.Position]sdk.Position{
		{}:                         {},
		{Line: 2}:                  {File: "p", Line: 2, Excerpt: "two"},
		{Line: 3}:                  {File: "p", Line: 3},
		{Line: 1, Excerpt: "own"}:  {File: "p", Line: 1, Excerpt: "own"},
		{File: "library", Line: 1}: {File: "library", Line: 1},
	} {
		wantEqual(t, wire.DecodeDiagnostics(wire.EncodeDiagnostics([]sdk.Diagnostic{{Position: given}}), program)[0].Position, want)
	}
}

package stepper_test

import (
	"context"
	"reflect"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/debug/stepper"
	"github.com/esorun/esorun/internal/wire"
	"github.com/esorun/esorun/langs/justif"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

type subject struct {
	*stepper.Stepper
	t      *testing.T
	output strings.Builder
}

func open(t *testing.T, text, input string) *subject {
	traceable, err := justif.Language{}.Prepare(t.Context(), sdk.Program{Source: sdk.Source{Name: "p", Text: text}}, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	paused, err := stepper.New(traceable, "p", []byte(input))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(paused.Close)
	return &subject{Stepper: paused, t: t}
}

func (s *subject) move(ctx context.Context, kind pb.MoveKind, count int64) wire.Pause {
	s.t.Helper()
	pause, err := s.Move(ctx, &pb.Move{Kind: kind, Count: count}, &s.output)
	if err != nil {
		s.t.Fatal(err)
	}
	return pause
}

func TestEveryStepCanBeUndoneAndTakenAgain(t *testing.T) {
	s := open(t, "<.0,*.0=0?>.0,=1,>.0:", "aé")
	for pause := s.Pause(); !pause.Ended; {
		ahead := s.move(t.Context(), pb.MoveKind_MOVE_KIND_STEP, 1)
		if behind := s.move(t.Context(), pb.MoveKind_MOVE_KIND_BACK, 1); !reflect.DeepEqual(behind, pause) {
			t.Fatalf("back gave %+v, want %+v", behind, pause)
		}
		if pause = s.move(t.Context(), pb.MoveKind_MOVE_KIND_STEP, 1); !reflect.DeepEqual(pause, ahead) {
			t.Fatalf("the step gave %+v, and before that %+v", pause, ahead)
		}
	}
	if want := "aé\uFFFD\uFFFD"; s.output.String() != want {
		t.Errorf("got the output %q, want %q", &s.output, want)
	}
}

func TestInterruptedBackKeepsThePlace(t *testing.T) {
	s := open(t, ".0+1,=1", "")
	s.move(t.Context(), pb.MoveKind_MOVE_KIND_STEP, 100)
	ended, end := context.WithCancel(t.Context())
	end()
	if pause := s.move(ended, pb.MoveKind_MOVE_KIND_BACK, 1); !pause.Interrupted || pause.Steps != 100 {
		t.Errorf("got %+v, want an interruption at step 100", pause)
	}
	s.move(t.Context(), pb.MoveKind_MOVE_KIND_STEP, 1)
	if value, err := s.Value("0"); value != "51" {
		t.Errorf("got %s (%v) in the cell, want 51", value, err)
	}
}

func TestDeepCallsAreCutShort(t *testing.T) {
	pause := open(t, "=1,0", "").move(t.Context(), pb.MoveKind_MOVE_KIND_STEP, 1000)
	if len(pause.Calls) != 20 || !pause.HasEarlierCalls {
		t.Errorf("got %d calls, and earlier ones: %t", len(pause.Calls), pause.HasEarlierCalls)
	}
}

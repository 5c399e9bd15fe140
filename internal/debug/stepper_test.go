package debug_test

import (
	"context"
	"reflect"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

type subject struct {
	*debug.Stepper
	t      *testing.T
	output strings.Builder
}

func open(t *testing.T, text, input string) *subject {
	traceable, err := justif.Language{}.Prepare(t.Context(), sdk.Program{Source: sdk.Source{Name: "p", Text: text}}, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	paused, err := debug.NewStepper(traceable, "p", []byte(input))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(paused.Close)
	return &subject{Stepper: paused, t: t}
}

func (s *subject) move(ctx context.Context, kind debug.MoveKind, count int64) debug.Pause {
	s.t.Helper()
	pause, err := s.Move(ctx, debug.Move{Kind: kind, Count: count}, nil, &s.output)
	if err != nil {
		s.t.Fatal(err)
	}
	return pause
}

func TestEveryStepCanBeUndoneAndTakenAgain(t *testing.T) {
	s := open(t, "<.0,*.0=0?>.0,=1,>.0:", "aé")
	for pause := s.Pause(); !pause.Ended; {
		ahead := s.move(t.Context(), debug.Step, 1)
		if behind := s.move(t.Context(), debug.Back, 1); !reflect.DeepEqual(behind, pause) {
			t.Fatalf("back gave %+v, want %+v", behind, pause)
		}
		pause = s.move(t.Context(), debug.Step, 1)
		if !reflect.DeepEqual(pause, ahead) {
			t.Fatalf("the step gave %+v, and before that %+v", pause, ahead)
		}
	}
	if want := "aé\uFFFD\uFFFD"; s.output.String() != want {
		t.Errorf("got the output %q, want %q", &s.output, want)
	}
}

func TestInterruptedBackKeepsThePlace(t *testing.T) {
	s := open(t, ".0+1,=1", "")
	s.move(t.Context(), debug.Step, 100)
	ended, end := context.WithCancel(t.Context())
	end()
	if pause := s.move(ended, debug.Back, 1); !pause.Interrupted || pause.Steps != 100 {
		t.Errorf("got %+v, want an interruption at step 100", pause)
	}
	s.move(t.Context(), debug.Step, 1)
	if value, err := s.Value(t.Context(), "0"); value != "51" {
		t.Errorf("got %s (%v) in the cell, want 51", value, err)
	}
}

func TestDeepCallsAreCutShort(t *testing.T) {
	pause := open(t, "=1,0", "").move(t.Context(), debug.Step, 1000)
	if len(pause.Calls) != 100 || !pause.HasEarlierCalls {
		t.Errorf("got %d calls, and earlier ones: %t", len(pause.Calls), pause.HasEarlierCalls)
	}
}

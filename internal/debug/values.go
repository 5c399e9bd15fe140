package debug

import (
	"context"
	"errors"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// Value returns what a cell or a variable holds, and nothing if it does not exist at this point.
func (s *Session) Value(ctx context.Context, name string) (string, error) {
	return s.target.Value(ctx, name)
}

// Inspect returns the state as one of [Pause.Frames] sees it. With a path it returns one view: of a range of
// cells, of the members of a value, or of a [SoleValue].
func (s *Session) Inspect(ctx context.Context, frame int, path string) (sdk.State, error) {
	if frame < 0 || frame > len(s.event.Calls) {
		return nil, usageErrorf("there is no frame %d", frame)
	}
	canInspect := s.target.Require("") == nil
	switch {
	case path == "" && (frame == 0 || !canInspect):
		return s.event.State, nil
	case canInspect:
		return s.target.Inspect(ctx, frame, path)
	}
	value, err := s.target.Value(ctx, path)
	if err != nil && strings.Contains(path, "..") && !errors.As(err, new(Lost)) {
		err = s.target.Require("ranges")
	}
	return sdk.State{{Title: path, Slots: []sdk.Slot{{Name: path, Path: path, Value: value}}}}, err
}

// SoleValue returns the value in what [Session.Inspect] gave for a path, if that names one without members.
func SoleValue(state sdk.State, path string) (value string, ok bool) {
	if len(state) != 1 || state[0].Shape != sdk.ShapeNames || len(state[0].Slots) != 1 || state[0].Slots[0].Path != path {
		return "", false
	}
	return state[0].Slots[0].Value, true
}

// Set changes a cell or a variable as a frame sees it. That becomes part of the history: going back undoes it,
// and passing this step again repeats it.
func (s *Session) Set(ctx context.Context, frame int, name, value string) (Event, error) {
	if err := s.target.Require("set"); err != nil {
		return Event{}, err
	}
	pause, err := s.target.Set(ctx, frame, name, value)
	if err != nil {
		return Event{}, err
	}
	for i := range s.stops { // The steps to come are no longer those whose hits were counted.
		countdown := &s.stops[i].countdown
		countdown.From = min(countdown.From, pause.Steps+1)
	}
	s.event.Pause = pause
	return s.event, nil
}

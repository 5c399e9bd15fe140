package debug

import (
	"context"
	"slices"

	"github.com/esorun/esorun/sdk"
)

// Stop is a breakpoint or a watch. Both kinds are numbered in one series, from 1, and no number is used again.
type Stop struct {
	Number   int
	Location        // of a breakpoint
	Name     string // of a watch
}

// IsWatch reports whether s is a watch.
func (s Stop) IsWatch() bool { return s.Name != "" }

// Break makes moves forward stop before the nearest instruction from a place on; see [Target.Locate]. If that
// has a breakpoint already, it returns that one.
func (s *Session) Break(ctx context.Context, from sdk.Position) (Stop, error) {
	location, err := s.target.Locate(ctx, from)
	if err != nil {
		return Stop{}, err
	}
	return s.add(Stop{Location: location}), nil
}

// Watch makes moves forward stop after each step that changes a cell or a variable, and returns its present
// value. If the name has a watch already, it returns that one.
func (s *Session) Watch(ctx context.Context, name string) (watch Stop, value string, err error) {
	if name == "" {
		return Stop{}, "", usageErrorf("a watch needs a name")
	}
	value, err = s.target.Value(ctx, name)
	if err != nil {
		return Stop{}, "", err
	}
	return s.add(Stop{Name: name}), value, nil
}

// Stops returns the breakpoints and watches, in the order of their numbers.
func (s *Session) Stops() []Stop { return slices.Clone(s.stops) }

// Delete removes a breakpoint or a watch, and reports whether there was one with that number.
func (s *Session) Delete(number int) bool {
	before := len(s.stops)
	s.stops = slices.DeleteFunc(s.stops, func(stop Stop) bool { return stop.Number == number })
	return len(s.stops) < before
}

func (s *Session) add(stop Stop) Stop {
	stop.Number = s.numberOf(func(old Stop) bool { return old.Name == stop.Name && old.Position == stop.Position })
	if stop.Number == 0 {
		s.lastNumber++
		stop.Number = s.lastNumber
		s.stops = append(s.stops, stop)
	}
	return stop
}

// numberOf returns the number of the first stop that matches, or 0.
func (s *Session) numberOf(matches func(Stop) bool) int {
	if i := slices.IndexFunc(s.stops, matches); i >= 0 {
		return s.stops[i].Number
	}
	return 0
}

func usageErrorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
}

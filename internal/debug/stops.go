package debug

import (
	"context"
	"slices"

	"github.com/esorun/esorun/sdk"
)

// Place is where a user wants to stop: at a name of the source, or else from a position on; see [Target.Locate].
type Place struct {
	Name string // of a label, a macro or a function
	sdk.Position
}

// Stop is a breakpoint or a watch. Both kinds are numbered in one series, from 1, and no number is used again.
type Stop struct {
	Number int
	Name   string // of a watch

	// Of a breakpoint.
	Location
	When
	place     Place
	countdown Countdown
}

// When narrows a breakpoint down. The zero value stops every time.
type When struct {
	// Condition compares names with values or with each other, as in n > 5 && word == "end".
	Condition string

	// Hits makes it stop only from that hit on. They count from where it is set, while the condition holds.
	Hits int64
}

// IsWatch reports whether s is a watch.
func (s Stop) IsWatch() bool { return s.Name != "" }

// PlaceName returns the name by which a breakpoint was set, if any.
func (s Stop) PlaceName() string { return s.place.Name }

// HitsLeft returns how many more hits a breakpoint lets pass.
func (s Stop) HitsLeft() int64 { return s.countdown.Skip }

func (s Stop) isGuard() bool { return s.Condition != "" || s.Hits > 1 }

func (m *Move) add(stop Stop) {
	switch {
	case stop.IsWatch():
		m.Watches = append(m.Watches, stop.Name)
	case stop.isGuard():
		m.Guards = append(m.Guards, Guard{Sites: stop.Sites, Condition: stop.Condition, Countdown: stop.countdown})
	default:
		m.Breakpoints = append(m.Breakpoints, stop.Sites...)
	}
}

// settle takes over the tallies of the guards after a move. It returns the number of the first breakpoint
// that stops the program at its pause, or 0.
func (s *Session) settle(pause Pause, tallies []Tally) (breakpoint int) {
	for i := range s.stops {
		stop := &s.stops[i]
		stops := !stop.isGuard() && slices.Contains(stop.Sites, pause.Site)
		if stop.isGuard() && len(tallies) > 0 {
			stop.countdown, stops = tallies[0].Countdown, tallies[0].StoppedAt == pause.Steps+1
			tallies = tallies[1:]
		}
		if stops && breakpoint == 0 {
			breakpoint = stop.Number
		}
	}
	return breakpoint
}

// BreakpointHere returns the number of the first breakpoint that holds where the program stands, or 0. No move
// stops where it starts, so a client that runs a program at once asks this first.
func (s *Session) BreakpointHere(ctx context.Context) (int, error) {
	for _, stop := range s.stops {
		if s.event.Ended || !slices.Contains(stop.Sites, s.event.Site) || stop.countdown.Skip > 0 || s.event.Steps < stop.countdown.From {
			continue
		}
		if holds, err := s.holds(ctx, stop.Condition); holds || err != nil {
			return stop.Number, err
		}
	}
	return 0, nil
}

// holds reports whether a condition holds where the program stands. It reads every name, so it finds each slip.
func (s *Session) holds(ctx context.Context, condition string) (bool, error) {
	if condition == "" {
		return true, nil
	}
	holds, err := compileCondition(condition, func(name string) (func() string, error) {
		value, err := s.target.Value(ctx, name)
		return func() string { return value }, err
	})
	return err == nil && holds(), err
}

// Locate returns the instruction at which a breakpoint on a place would stop.
func (s *Session) Locate(ctx context.Context, place Place) (Location, error) {
	if place.Name == "" {
		return s.target.Locate(ctx, place.Position)
	}
	if err := s.target.Require("a name as a place"); err != nil {
		return Location{}, err
	}
	return s.target.LocateName(ctx, place.Name)
}

// Break makes moves stop before the nearest instruction from a position on; see [Target.Locate].
func (s *Session) Break(ctx context.Context, from sdk.Position) (Stop, error) {
	return s.BreakWhen(ctx, Place{Position: from}, When{})
}

// BreakWhen sets a breakpoint that may have a condition and a hit count. If that instruction has a breakpoint
// already, that one is changed.
func (s *Session) BreakWhen(ctx context.Context, place Place, when When) (Stop, error) {
	stop, err := s.renew(ctx, Stop{place: place, When: when})
	if err != nil {
		return Stop{}, err
	}
	return s.add(stop), nil
}

// renew checks a stop against the program, and starts its hit count at the present step.
func (s *Session) renew(ctx context.Context, stop Stop) (_ Stop, err error) {
	if stop.IsWatch() {
		_, err = s.target.Value(ctx, stop.Name)
		return stop, err
	}
	if stop.Location, err = s.Locate(ctx, stop.place); err != nil || !stop.isGuard() {
		return stop, err
	}
	if err := s.target.Require("a breakpoint with a condition or a hit count"); err != nil {
		return stop, err
	}
	if stop.Hits > 1 {
		stop.countdown = Countdown{Skip: stop.Hits - 1, From: s.event.Steps}
	}
	_, err = s.holds(ctx, stop.Condition)
	return stop, err
}

// Watch makes moves stop at each step that changes a cell or a variable, and returns its present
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

// add numbers a stop, unless it takes the place of one with the same name or instruction.
func (s *Session) add(stop Stop) Stop {
	i := slices.IndexFunc(s.stops, func(old Stop) bool {
		return old.Name == stop.Name && old.Position == stop.Position
	})
	if i < 0 {
		s.lastNumber++
		stop.Number = s.lastNumber
		s.stops = append(s.stops, stop)
		return stop
	}
	if s.stops[i].When == stop.When {
		return s.stops[i] // It keeps its count.
	}
	stop.Number = s.stops[i].Number
	s.stops[i] = stop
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

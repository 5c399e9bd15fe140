package dap

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/google/go-dap"

	"github.com/esorun/esorun/internal/debug"
)

// The keys of [server.stops] that are no file's.
const (
	functionStops = "functions"
	dataStops     = "data"
)

func (s *server) setBreakpoints(arguments dap.SetBreakpointsArguments) (dap.SetBreakpointsResponseBody, error) {
	path := arguments.Source.Path
	if path == "" {
		return dap.SetBreakpointsResponseBody{}, errors.New("the source has no path")
	}
	set, err := replaceStops(s, "file "+path, arguments.Breakpoints, func(wanted dap.SourceBreakpoint) (debug.Stop, error) {
		at := s.positionOf(path, wanted.Line, wanted.Column)
		if at.Line < 1 || max(at.Line, at.Column) > math.MaxInt32 {
			return debug.Stop{}, fmt.Errorf("there is no line %d with a column %d", wanted.Line, wanted.Column)
		}
		return s.breakWhen(debug.Place{Position: at}, wanted.Condition, wanted.HitCondition)
	})
	return dap.SetBreakpointsResponseBody{Breakpoints: set}, err
}

func (s *server) setFunctionBreakpoints(arguments dap.SetFunctionBreakpointsArguments) (dap.SetFunctionBreakpointsResponseBody, error) {
	set, err := replaceStops(s, functionStops, arguments.Breakpoints, func(wanted dap.FunctionBreakpoint) (debug.Stop, error) {
		if wanted.Name == "" {
			return debug.Stop{}, errors.New("the breakpoint needs a name")
		}
		return s.breakWhen(debug.Place{Name: wanted.Name}, wanted.Condition, wanted.HitCondition)
	})
	return dap.SetFunctionBreakpointsResponseBody{Breakpoints: set}, err
}

func (s *server) setDataBreakpoints(arguments dap.SetDataBreakpointsArguments) (dap.SetDataBreakpointsResponseBody, error) {
	set, err := replaceStops(s, dataStops, arguments.Breakpoints, func(wanted dap.DataBreakpoint) (debug.Stop, error) {
		if wanted.Condition != "" || wanted.HitCondition != "" || wanted.AccessType != "" && wanted.AccessType != "write" {
			return debug.Stop{}, errors.New("a data breakpoint stops at every change, and takes no condition")
		}
		watch, _, err := s.session.Watch(s.ctx, wanted.DataId)
		return watch, err
	})
	return dap.SetDataBreakpointsResponseBody{Breakpoints: set}, err
}

func (s *server) breakWhen(place debug.Place, condition, hitCondition string) (debug.Stop, error) {
	hits, err := parseHits(hitCondition)
	if err != nil {
		return debug.Stop{}, err
	}
	return s.session.BreakWhen(s.ctx, place, debug.When{Condition: strings.TrimSpace(condition), Hits: hits})
}

// parseHits returns the first hit that stops, for "5", ">= 5" or "> 4".
func parseHits(text string) (int64, error) {
	if strings.TrimSpace(text) == "" {
		return 0, nil
	}
	count, isAbove := strings.CutPrefix(strings.TrimPrefix(strings.TrimSpace(text), ">="), ">")
	hits, err := strconv.ParseUint(strings.TrimSpace(count), 10, 62)
	if err != nil {
		return 0, fmt.Errorf(`expected a hit count such as "5" or ">= 5", found %.60q`, text)
	}
	if isAbove {
		hits++
	}
	return int64(hits), nil
}

// replaceStops sets the stops of one group, and deletes those that it had before. One that cannot be set is
// reported as not verified, with the reason.
func replaceStops[Wanted any](s *server, group string, wanted []Wanted, set func(Wanted) (debug.Stop, error)) ([]dap.Breakpoint, error) {
	if s.launched == nil {
		return nil, errNoProgram
	}
	answers, earlier := make([]dap.Breakpoint, len(wanted)), s.stops[group]
	if s.session == nil {
		for i := range answers {
			answers[i].Message = errNoProgram.Error()
		}
		return answers, nil
	}
	s.stops[group] = nil
	for i, w := range wanted {
		stop, err := set(w)
		if errors.As(err, new(debug.Lost)) {
			return nil, err
		} else if err != nil {
			answers[i].Message = explain(err)
			continue
		}
		at := s.placeOf(stop.Position)
		answers[i] = dap.Breakpoint{Id: stop.Number, Verified: true, Source: at.source, Line: at.line, Column: at.column}
		s.stops[group] = append(s.stops[group], stop.Number)
	}
	for _, number := range earlier {
		if !s.isWanted(number) {
			s.session.Delete(number)
		}
	}
	return answers, nil
}

// isWanted reports whether any group has a stop. Two breakpoints on one instruction are one stop.
func (s *server) isWanted(number int) bool {
	for _, numbers := range s.stops {
		if slices.Contains(numbers, number) {
			return true
		}
	}
	return false
}

func (s *server) breakpointReason(number int) string {
	if slices.Contains(s.stops[functionStops], number) {
		return "function breakpoint"
	}
	return "breakpoint"
}

package dap

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/google/go-dap"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/sdk"
)

// container is what a reference stands for: a view of a frame's state, or the members of a path. It is asked
// for anew each time, since a value may have been set.
type container struct {
	frame       int
	title, path string
}

func (s *server) referTo(c container) int {
	s.containers = append(s.containers, c)
	return len(s.containers)
}

func (s *server) open(reference int) (container, sdk.View, error) {
	if reference < 1 || reference > len(s.containers) {
		return container{}, sdk.View{}, fmt.Errorf("no variables have the reference %d at this stop", reference)
	}
	c := s.containers[reference-1]
	state, err := s.session.Inspect(s.ctx, c.frame, c.path)
	if i := slices.IndexFunc(state, func(view sdk.View) bool { return c.path != "" || view.Title == c.title }); i >= 0 {
		return c, state[i], err
	}
	return c, sdk.View{}, err
}

// frameOf returns the frame with an ID. An absent ID, which is 0, means the innermost.
func frameOf(id int) int { return max(id-1, 0) }

func (s *server) stackTrace(arguments dap.StackTraceArguments) (dap.StackTraceResponseBody, error) {
	pause := s.session.Current().Pause
	frames := []dap.StackFrame{}
	for i, frame := range pause.Frames() {
		at := s.placeOf(frame.Position)
		name := cmp.Or(frame.Routine, "(unnamed)")
		if i == len(pause.Calls) && !pause.HasEarlierCalls {
			name = cmp.Or(frame.Routine, "(program)")
		}
		if hidden := pause.HiddenInstruction(); i == 0 && hidden != "" {
			name += ": " + hidden
		}
		frames = append(frames, dap.StackFrame{Id: i + 1, Name: name, Source: at.source, Line: at.line, Column: at.column})
	}
	if len(frames) == 0 { // A failure without a place still has a state to show.
		frames = append(frames, dap.StackFrame{Id: 1, Name: "(program)"})
	} else if pause.HasEarlierCalls {
		frames = append(frames, dap.StackFrame{Id: len(frames) + 1, Name: "earlier calls are not shown", PresentationHint: "label"})
	}
	page := frames[min(max(arguments.StartFrame, 0), len(frames)):]
	if arguments.Levels > 0 {
		page = page[:min(arguments.Levels, len(page))]
	}
	return dap.StackTraceResponseBody{StackFrames: page, TotalFrames: len(frames)}, nil
}

func (s *server) scopes(arguments dap.ScopesArguments) (dap.ScopesResponseBody, error) {
	frame := frameOf(arguments.FrameId)
	state, err := s.session.Inspect(s.ctx, frame, "")
	scopes := []dap.Scope{}
	for _, view := range state {
		scopes = append(scopes, dap.Scope{Name: view.Title, VariablesReference: s.referTo(container{frame: frame, title: view.Title})})
	}
	return dap.ScopesResponseBody{Scopes: scopes}, err
}

func (s *server) variables(arguments dap.VariablesArguments) (dap.VariablesResponseBody, error) {
	c, view, err := s.open(arguments.VariablesReference)
	variables := []dap.Variable{}
	for _, slot := range slotsOf(c, view) {
		variables = append(variables, dap.Variable{Name: slot.Name, Value: slot.Value, EvaluateName: slot.Path, VariablesReference: s.membersOf(c.frame, slot)})
	}
	if view.Omitted > 0 || view.Rest != "" {
		more := dap.Variable{Name: "...", Value: "more"}
		if view.Omitted > 0 {
			more.Value = fmt.Sprint(view.Omitted, " more")
		}
		if view.Rest != "" {
			more.VariablesReference = s.referTo(container{frame: c.frame, path: view.Rest})
		}
		variables = append(variables, more)
	}
	return dap.VariablesResponseBody{Variables: variables}, err
}

// membersOf returns the reference for what lies inside a slot, or 0.
func (s *server) membersOf(frame int, slot sdk.Slot) int {
	if slot.Members == 0 {
		return 0
	}
	return s.referTo(container{frame: frame, path: slot.Path})
}

// tapeMargin is how many cells of 0 are listed on each side of the pointer.
const tapeMargin = 4

// slotsOf returns the slots to list, each with a Name to show and, if it has one, its Path.
func slotsOf(c container, view sdk.View) (slots []sdk.Slot) {
	shown := view.Slots
	if view.Shape == sdk.ShapeTape && c.path == "" {
		slots = append(slots, sdk.Slot{Name: "pointer", Path: "pointer", Value: strconv.FormatInt(view.Pointer, 10)})
		isIdle := func(slot sdk.Slot) bool {
			return slot.Value == "0" && max(slot.Index-view.Pointer, view.Pointer-slot.Index) > tapeMargin
		}
		for len(shown) > 0 && isIdle(shown[0]) {
			shown = shown[1:]
		}
		for len(shown) > 0 && isIdle(shown[len(shown)-1]) {
			shown = shown[:len(shown)-1]
		}
	}
	for _, slot := range shown {
		if view.Shape != sdk.ShapeNames {
			slot.Name = strconv.FormatInt(slot.Index, 10)
		}
		if view.Shape != sdk.ShapeStack {
			slot.Path = cmp.Or(slot.Path, slot.Name)
		}
		slots = append(slots, slot)
	}
	return slots
}

// pathOf returns the path of a variable that the editor has been shown.
func (s *server) pathOf(reference int, name string) (frame int, path string, err error) {
	c, view, err := s.open(reference)
	if err != nil {
		return 0, "", err
	}
	for _, slot := range slotsOf(c, view) {
		if slot.Name == name && slot.Path != "" {
			return c.frame, slot.Path, nil
		}
	}
	return 0, "", fmt.Errorf("%.60q names no value here", name)
}

func (s *server) dataBreakpointInfo(arguments dap.DataBreakpointInfoArguments) (dap.DataBreakpointInfoResponseBody, error) {
	path, err := arguments.Name, error(nil)
	if arguments.VariablesReference != 0 {
		_, path, err = s.pathOf(arguments.VariablesReference, arguments.Name)
	}
	if err == nil {
		_, err = s.session.Value(s.ctx, path)
	}
	if errors.As(err, new(debug.Lost)) {
		return dap.DataBreakpointInfoResponseBody{}, err
	} else if err != nil {
		return dap.DataBreakpointInfoResponseBody{Description: explain(err)}, nil
	}
	return dap.DataBreakpointInfoResponseBody{DataId: path, Description: path, AccessTypes: []dap.DataBreakpointAccessType{"write"}, CanPersist: true}, nil
}

func (s *server) setVariable(arguments dap.SetVariableArguments) (dap.SetVariableResponseBody, error) {
	frame, path, err := s.pathOf(arguments.VariablesReference, arguments.Name)
	if err != nil {
		return dap.SetVariableResponseBody{}, err
	}
	value, members, err := s.set(frame, path, arguments.Value)
	return dap.SetVariableResponseBody{Value: value, VariablesReference: members}, err
}

func (s *server) setExpression(arguments dap.SetExpressionArguments) (dap.SetExpressionResponseBody, error) {
	value, members, err := s.set(frameOf(arguments.FrameId), strings.TrimSpace(arguments.Expression), arguments.Value)
	return dap.SetExpressionResponseBody{Value: value, VariablesReference: members}, err
}

func (s *server) set(frame int, path, value string) (shown string, members int, err error) {
	if _, err := s.session.Set(s.ctx, frame, path, strings.TrimSpace(value)); err != nil {
		return "", 0, err
	}
	return s.describe(frame, path)
}

// evaluate shows a name, a path or a range. While the program runs, a line in the console is its input.
func (s *server) evaluate(arguments dap.EvaluateArguments) (dap.EvaluateResponseBody, error) {
	if s.running != nil && arguments.Context == "repl" && s.launched.input == nil {
		return dap.EvaluateResponseBody{}, s.console.enter(arguments.Expression)
	}
	return whilePaused(s, func(path string) (dap.EvaluateResponseBody, error) {
		if path == "" {
			return dap.EvaluateResponseBody{}, errors.New("expected the name of a cell or a variable")
		}
		value, members, err := s.describe(frameOf(arguments.FrameId), path)
		return dap.EvaluateResponseBody{Result: value, VariablesReference: members}, err
	})(strings.TrimSpace(arguments.Expression))
}

// describe returns what a path holds, on one line, and a reference if there is more to it.
func (s *server) describe(frame int, path string) (value string, members int, err error) {
	state, err := s.session.Inspect(s.ctx, frame, path)
	if value, isSole := debug.SoleValue(state, path); isSole || err != nil || len(state) == 0 {
		return cmp.Or(value, "(none)"), 0, err
	}
	return summary(state[0]), s.referTo(container{frame: frame, path: path}), nil
}

// summaryBytes is where a summary stops adding slots.
const summaryBytes = 60

// summary lists the first slots of a view.
func summary(view sdk.View) string {
	var parts []string
	length := 0
	for _, slot := range view.Slots {
		if length > summaryBytes {
			break
		}
		part := slot.Value
		if view.Shape == sdk.ShapeNames {
			part = slot.Name + ": " + part
		} else if view.Shape == sdk.ShapeCells {
			part = fmt.Sprint(slot.Index, ": ", part)
		}
		parts, length = append(parts, part), length+len(part)+len(", ")
	}
	if more := int64(len(view.Slots)-len(parts)) + view.Omitted; more > 0 {
		parts = append(parts, fmt.Sprintf("... %d more", more))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

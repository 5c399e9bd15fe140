package worker

import (
	"context"
	"io"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/ui/draw"
	"github.com/esorun/esorun/sdk"
)

// slice is how long "continue" runs before it replies. The page then draws the state and asks for more, unless its
// user has paused meanwhile.
const slice = 80 * time.Millisecond

// debugger is a session with what it takes to show its pauses.
type debugger struct {
	session *debug.Session
	program sdk.Traceable
	output  io.Writer
	notes   notebook
}

// pause is a [debug.Event] as the page draws it.
type pause struct {
	Reason string `json:"reason"`
	Steps  int64  `json:"steps"`

	// The next instruction, with its length in code points, and the macros that it came through.
	Place  place        `json:"place,omitzero"`
	Length int          `json:"length"`
	Origin []diagnostic `json:"origin"`

	Calls           []place      `json:"calls"`
	HasEarlierCalls bool         `json:"hasEarlierCalls"`
	Views           []view       `json:"views"`
	Notes           []diagnostic `json:"notes"`
}

type view struct {
	Shape   string `json:"shape"`
	Title   string `json:"title"`
	Slots   []slot `json:"slots"`
	Omitted int64  `json:"omitted"`
}

type slot struct {
	Label      string `json:"label"`
	Value      string `json:"value"`
	HasChanged bool   `json:"hasChanged,omitempty"`
	IsCurrent  bool   `json:"isCurrent,omitempty"` // under a tape's pointer
}

// keepingTracer is a tracer that remembers what it has prepared, since a pause does not tell an instruction's text.
type keepingTracer struct {
	sdk.Tracer
	prepared sdk.Traceable
}

func (k *keepingTracer) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (_ sdk.Traceable, err error) {
	k.prepared, err = k.Tracer.Prepare(ctx, program, env)
	return k.prepared, err
}

func (w *Worker) startDebugger(c call) (*pause, error) {
	language, program, err := w.load(c.Program)
	if err != nil {
		return nil, err
	}
	env, err := c.env()
	if err != nil {
		return nil, err
	}
	tracer, ok := language.(sdk.Tracer)
	if !ok {
		return nil, usageErrorf("%s has no debugger", c.Program.Language)
	}
	d, keeper := &debugger{output: w.output()}, &keepingTracer{Tracer: tracer}
	program.Warn = d.notes.add
	if d.session, err = debug.Start(c.ctx, keeper, program, env); err != nil {
		return nil, err
	}
	if w.debugger != nil {
		w.debugger.session.Close()
	}
	d.program, w.debugger = keeper.prepared, d
	event := d.session.Current()
	return d.show(event), event.Failure
}

func errNotStarted() error { return usageErrorf("no program is being debugged") }

type breakpoints struct {
	Lines []int `json:"lines"`
}

// setBreakpoints replaces the breakpoints. It returns the lines where they stand: that of the next instruction for
// a line with none, and nothing for one after the last.
func (d *debugger) setBreakpoints(c call) (*breakpoints, error) {
	if d == nil {
		return nil, errNotStarted()
	}
	for _, stop := range d.session.Stops() {
		d.session.Delete(stop.Number)
	}
	set := &breakpoints{Lines: []int{}}
	for _, line := range c.Lines {
		stop, err := d.session.Break(c.ctx, sdk.Position{Line: line})
		if err == nil && !slices.Contains(set.Lines, stop.Position.Line) {
			set.Lines = append(set.Lines, stop.Position.Line)
		}
	}
	return set, nil
}

// move returns the pause together with the failure of the program, if that is how it ended.
func (d *debugger) move(c call) (*pause, error) {
	if d == nil {
		return nil, errNotStarted()
	}
	kind, ok := map[string]debug.MoveKind{
		"step": debug.Step, "next": debug.Next, "finish": debug.Finish, "continue": debug.Continue,
		"back": debug.Back, "reverse": debug.ReverseContinue,
	}[c.Move]
	if !ok {
		return nil, usageErrorf("unknown move %q", c.Move)
	}
	ctx := c.ctx
	if kind == debug.Continue {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, slice)
		defer cancel()
	}
	event, err := d.session.Move(ctx, kind, c.Count, d.output)
	switch {
	case err != nil:
		return nil, err
	case event.Reason == debug.Interrupted && c.ctx.Err() != nil:
		return d.show(event), c.limit.Failure(event.Position)
	}
	return d.show(event), event.Failure
}

func (d *debugger) show(event debug.Event) *pause {
	p := &pause{
		Reason: reasonOf(event.Reason), Steps: event.Steps, Place: placeOf(event.Position), Origin: diagnosticsOf(event.Origin),
		Calls: []place{}, HasEarlierCalls: event.HasEarlierCalls, Views: []view{}, Notes: diagnosticsOf(d.notes),
	}
	d.notes = nil
	if !event.Ended {
		p.Length = lengthOf(d.program.Instruction(event.Site))
	}
	for _, call := range event.Calls {
		p.Calls = append(p.Calls, placeOf(call))
	}
	for _, v := range event.State {
		p.Views = append(p.Views, viewOf(v, event.Earlier))
	}
	return p
}

// lengthOf returns how many code points an instruction takes in its source. Where its text does not stand there,
// as in the use of a macro, that is one.
func lengthOf(in sdk.Instruction) int {
	if !strings.HasPrefix(in.Source.Text[min(in.Offset, len(in.Source.Text)):], in.Text) {
		return 1
	}
	return max(utf8.RuneCountInString(in.Text), 1)
}

func reasonOf(reason debug.Reason) string {
	switch reason {
	case debug.Interrupted:
		return "interrupted"
	case debug.Ended:
		return "ended"
	case debug.AtBreakpoint:
		return "breakpoint"
	}
	return "arrived"
}

func viewOf(v sdk.View, earlier sdk.State) view {
	shapes := [...]string{sdk.ShapeNames: "names", sdk.ShapeTape: "tape", sdk.ShapeStack: "stack", sdk.ShapeCells: "cells"}
	drawn := view{Shape: shapes[v.Shape], Title: v.Title, Slots: []slot{}, Omitted: v.Omitted}
	for _, s := range draw.MarkChanges(v, earlier) {
		isCurrent := v.Shape == sdk.ShapeTape && s.Index == v.Pointer
		drawn.Slots = append(drawn.Slots, slot{Label: s.Label, Value: s.Value, HasChanged: s.HasChanged, IsCurrent: isCurrent})
	}
	return drawn
}

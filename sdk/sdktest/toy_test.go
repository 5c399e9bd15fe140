package sdktest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/esorun/esorun/sdk"
)

// toy is a language with every optional interface, and with at most one flaw. It has one number:
//
//	i  adds the option "by" to it    o  prints it           r  adds a byte of input
//	a  prints the arguments          f  fails               g  takes memory
//	l  starts again                  (  needs a ) after it
type toy struct {
	flaw     string
	describe func(*sdk.Descriptor)

	runs     atomic.Int64  // what some flaws leak from one run to the next
	released chan struct{} // ends a run that ignores its context
}

func (t *toy) has(flaw string) bool { return t.flaw == flaw }

func (t *toy) Describe() sdk.Descriptor {
	d := sdk.Descriptor{Name: "toy", Summary: "a toy", Extensions: []string{"t"}, Options: []sdk.Option{
		{Name: "by", Aliases: []string{"step"}, Help: "what 'i' adds", Default: sdk.Int(1), Range: &sdk.Range{Min: 1, Max: 9}},
	}}
	if t.describe != nil {
		t.describe(&d)
	}
	return d
}

func (t *toy) parse(source sdk.Source) error {
	if strings.HasSuffix(source.Text, "(") {
		if t.has("panics at the end of the text") {
			_ = source.Text[len(source.Text):][0]
		}
		return sdk.Errorf(sdk.SyntaxError, source.Position(len(source.Text)), "expected ')'")
	}
	offset := strings.Index(source.Text, "?")
	if offset < 0 {
		return nil
	}
	err := sdk.Errorf(sdk.SyntaxError, source.Position(offset), "unknown command")
	switch t.flaw {
	case "has a bare syntax error":
		return errors.New("unknown command")
	case "has a syntax error with no position":
		err.Diagnostics[0].Position = sdk.Position{}
	case "counts columns from 0":
		err.Diagnostics[0].Position.Column = 0
	case "ends a message with a full stop":
		err.Diagnostics[0].Message += "."
	}
	return err
}

func (t *toy) Check(_ context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	switch t.flaw {
	case "refuses all in a check":
		return nil, sdk.Errorf(sdk.SyntaxError, program.Source.Position(0), "no")
	case "warns with the severity of an error":
		return []sdk.Diagnostic{{Position: program.Source.Position(0), Message: "look"}}, t.parse(program.Source)
	}
	return nil, t.parse(program.Source)
}

func (t *toy) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	if err := t.parse(program.Source); err != nil && !t.has("runs without a check") {
		return sdk.Stats{}, err
	}
	m := &toyMachine{toy: t, program: program, env: env}
	switch {
	case t.has("keeps state between runs"):
		m.number = t.runs.Add(1) / 3
	case t.has("cannot run twice at once"):
		m.number = t.runs.Add(1) - 1
		defer t.runs.Add(-1)
	case t.has("differs between engines"):
		m.number = int64(sdk.EnginePortable - env.Engine)
	}
	return m.Run(ctx, nil)
}

// toyMachine is a run, and also the state of a session.
type toyMachine struct {
	*toy
	program        sdk.Program
	env            sdk.Env
	number, memory int64
	written, read  int
	start          int // the offset that a run begins at
}

func (m *toyMachine) Run(ctx context.Context, step sdk.StepFunc) (stats sdk.Stats, err error) {
	if step != nil && m.has("buffers output while stepping") || m.has("loses output at an error") {
		var buffer strings.Builder
		output := m.env.Output
		m.env.Output = &buffer
		defer func() {
			if err == nil || !m.has("loses output at an error") {
				_, writeErr := io.WriteString(output, buffer.String())
				err = errors.Join(err, writeErr)
			}
		}()
	}
	text := m.program.Source.Text
	for offset := m.start; offset < len(text); offset++ {
		if step != nil {
			if err := step(sdk.Site(offset), 0); err != nil && !m.has("ignores the step function's error") {
				return stats, err
			}
		}
		if err := m.count(ctx, &stats, offset); err != nil {
			return stats, err
		}
		if err := m.execute(offset); err != nil {
			return stats, err
		}
		if text[offset] == 'l' {
			offset = -1
		}
	}
	return stats, nil
}

func (m *toyMachine) count(ctx context.Context, stats *sdk.Stats, offset int) error {
	limit := m.env.Limits.MaxSteps
	hasEnded := ctx.Err() != nil // Asked once, since it could change between two cases and so hide a flaw.
	switch {
	case hasEnded && m.has("ignores its context") && strings.Contains(m.program.Source.Text, "l"):
		<-m.released
		return ctx.Err()
	case hasEnded && m.has("hides that it was stopped"):
		return errors.New("interrupted")
	case hasEnded:
		return ctx.Err()
	case limit == 0, m.has("ignores the step limit"):
	case m.has("allows a step too few"):
		limit--
		fallthrough
	default:
		if stats.Steps == limit {
			return m.env.Limits.StepsError(m.program.Source.Position(offset))
		}
	}
	stats.Steps++
	return nil
}

func (m *toyMachine) execute(offset int) error {
	switch m.program.Source.Text[offset] {
	case 'i':
		m.number += m.program.Options["by"].Int()
	case 'o':
		return m.print(fmt.Sprint(m.number, ";"))
	case 'a':
		return m.print(strings.Join(m.env.Args, ","))
	case 'r':
		var b [1]byte
		if _, err := m.env.Input.Read(b[:]); err != nil && err != io.EOF && !m.has("ignores a failed read") {
			return err
		}
		m.number, m.read = m.number+int64(b[0]), m.read+1
	case 'g':
		if m.memory += 8; m.memory > m.env.Limits.MemoryBudget() && !m.has("ignores the memory limit") {
			return m.env.Limits.MemoryError(m.program.Source.Position(offset))
		}
	case 'f':
		if m.has("panics at a runtime error") {
			panic("f")
		}
		if m.has("has a runtime error with no position") {
			return errors.New("failed")
		}
		return sdk.Errorf(sdk.RuntimeError, m.program.Source.Position(offset), "failed")
	}
	return nil
}

func (m *toyMachine) print(text string) error {
	m.written += len(text)
	if limit := m.env.Limits.MaxOutput; limit > 0 && int64(m.written) > limit && m.has("drops output that would fit") {
		return m.env.Limits.OutputError(sdk.Position{})
	}
	if _, err := io.WriteString(m.env.Output, text); !m.has("ignores a failed write") {
		return err
	}
	return nil
}

func (m *toyMachine) State() sdk.State {
	view := sdk.View{Shape: sdk.ShapeStack, Title: "stack", Slots: []sdk.Slot{{Index: 1, Value: fmt.Sprint(m.number)}, {Index: 0, Value: "0"}}}
	view.Slots[0].Path, view.Rest = "number", "rest"
	if m.has("shows a stack from the bottom") {
		slices.Reverse(view.Slots)
	}
	if m.has("shows two views with one title") {
		return sdk.State{view, view}
	}
	return sdk.State{view}
}

func (m *toyMachine) Calls() iter.Seq[sdk.Site] { return slices.Values([]sdk.Site(nil)) }

func (m *toyMachine) Watch(name string) (func() string, error) {
	if m.has("has a watch that is nil") {
		return nil, nil
	}
	if name != "number" {
		return nil, errors.New("no such name")
	}
	return func() string { return fmt.Sprint(m.number) }, nil
}

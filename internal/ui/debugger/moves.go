package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/ui/draw"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

// mover returns the command for a kind of move.
func mover(kind debug.MoveKind) func(*debugger, string) error {
	return func(d *debugger, argument string) error {
		count, err := strconv.ParseInt(cmp.Or(argument, "1"), 10, 64)
		if err != nil || count < 1 {
			return usageErrorf("expected a count from 1 up, found %.60q", argument)
		}
		var event debug.Event
		err = d.Run(func(ctx context.Context, _ io.Reader, output io.Writer) (err error) {
			event, err = d.session.Move(ctx, kind, count, output)
			return err
		})
		if err != nil {
			return err
		}
		return d.showEvent(event)
	}
}

func (d *debugger) showEvent(event debug.Event) error {
	if event.Limit != nil {
		if err := d.Recover(event.Limit); err != nil {
			return err
		}
	}
	for _, change := range event.Changes {
		d.sayf("watch %d: %s: %s -> %s", change.Watch, report.Escape(change.Name), shown(change.Old), shown(change.New))
	}
	switch event.Reason {
	case debug.Interrupted:
		d.showPause("interrupted")
	case debug.HistoryEnded:
		d.showPause("the history ends here")
	case debug.AtBreakpoint:
		d.showPause(fmt.Sprint("breakpoint ", event.Breakpoint))
	default:
		d.showPause("")
	}
	return nil
}

func shown(value string) string { return cmp.Or(report.Escape(value), "(none)") }

// showPause tells where the program stands. The reason may be empty.
func (d *debugger) showPause(reason string) {
	pause := d.session.Current().Pause
	failure, hasFailed := errors.AsType[*sdk.Error](pause.Failure)
	switch steps := pause.Steps; {
	case !pause.Ended && reason != "":
		d.Say(d.Style().Point(pause.Position, fmt.Sprintf("%s, before step %d", reason, steps+1)))
	case !pause.Ended:
		d.Say(d.Style().Point(pause.Position, fmt.Sprintf("before step %d", steps+1)))
	case !hasFailed:
		d.sayf("the program finished after %s", counted(steps))
	case failure.Kind == sdk.Exited:
		d.sayf("the program exited with code %d after %s", failure.Code, counted(steps))
	default:
		d.Say("")
		d.Report(failure.Diagnostics)
		d.sayf(`the program failed after %s; "state" and "back" still work`, counted(steps))
	}
}

func counted(steps int64) string {
	if steps == 1 {
		return "1 step"
	}
	return fmt.Sprint(steps, " steps")
}

func (d *debugger) where(string) error {
	pause := d.session.Current().Pause
	if failure, ok := errors.AsType[*sdk.Error](pause.Failure); ok && failure.Diagnostics[0].Position.Line > 0 {
		d.Say(d.Style().Point(failure.Diagnostics[0].Position, "failed here after "+counted(pause.Steps)))
	} else {
		d.showPause("")
	}
	for _, note := range pause.Origin {
		if note.Position.File == "" {
			d.sayf("%s", report.Escape(note.Message))
		} else {
			d.Say(d.Style().Point(note.Position, note.Message))
		}
	}
	for calls := pause.Calls; len(calls) > 0; {
		times := slices.IndexFunc(calls, func(call sdk.Position) bool { return call != calls[0] })
		if times < 0 {
			times = len(calls)
		}
		message := "called from here"
		if times > 1 {
			message += fmt.Sprintf(", %d times over", times)
		}
		d.Say(d.Style().Point(calls[0], message))
		calls = calls[times:]
	}
	if pause.HasEarlierCalls {
		d.sayf("earlier calls are not shown")
	}
	return nil
}

func (d *debugger) state(name string) error {
	if name == "" {
		event := d.session.Current()
		d.Say(draw.State(event.State, event.Earlier, d.Style()))
		return nil
	}
	return d.Interruptibly(func(ctx context.Context) error {
		value, err := d.session.Value(ctx, name)
		if err == nil {
			d.sayf("%s = %s", report.Escape(name), shown(value))
		}
		return err
	})
}

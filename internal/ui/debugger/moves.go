package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/esorun/esorun/internal/ui/draw"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

func mover(kind pb.MoveKind) func(*debugger, string) error {
	return func(d *debugger, argument string) error {
		count, err := strconv.ParseInt(cmp.Or(argument, "1"), 10, 64)
		if err != nil || count < 1 {
			return usageErrorf("expected a count from 1 up, found %.60q", argument)
		}
		move := &pb.Move{Kind: kind, Count: count}
		for _, s := range d.stops {
			if move.Breakpoints = append(move.Breakpoints, s.Sites...); s.watched != "" {
				move.Watches = append(move.Watches, s.watched)
			}
		}
		return d.move(move)
	}
}

func (d *debugger) move(move *pb.Move) error {
	var pause *wire.Pause
	err := d.Run(func(ctx context.Context, _ io.Reader, output io.Writer) (err error) {
		pause, err = d.target.Move(ctx, move, output)
		return err
	})
	if pause == nil {
		return err
	}
	if failure, ok := errors.AsType[*sdk.Error](err); ok && failure.Kind != sdk.Stopped {
		if err := d.Recover(err); err != nil {
			return err
		}
	}
	from := d.pause
	if d.pause = *pause; pause.Steps != from.Steps {
		d.earlier = from.State
	}

	reason := ""
	switch isBack, breakpoint := move.GetKind() == pb.MoveKind_MOVE_KIND_BACK, d.breakpointAt(pause.Site); {
	case pause.Interrupted:
		reason = "interrupted"
	case isBack && move.GetCount() > from.Steps:
		reason = "the history ends here"
	case !isBack && breakpoint > 0:
		reason = fmt.Sprint("breakpoint ", breakpoint)
	}
	for _, change := range pause.Changes {
		d.sayf("watch %d: %s: %s -> %s", d.watchOf(change.Name), report.Escape(change.Name), shown(change.Old), shown(change.New))
	}
	d.showPause(reason)
	return nil
}

func shown(value string) string { return cmp.Or(report.Escape(value), "(none)") }

func (d *debugger) showPause(reason string) {
	failure, hasFailed := errors.AsType[*sdk.Error](d.pause.Failure)
	switch steps := d.pause.Steps; {
	case !d.pause.Ended && reason != "":
		d.Say(d.Style().Point(d.pause.Position, fmt.Sprintf("%s, before step %d", reason, steps+1)))
	case !d.pause.Ended:
		d.Say(d.Style().Point(d.pause.Position, fmt.Sprintf("before step %d", steps+1)))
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
	if failure, ok := errors.AsType[*sdk.Error](d.pause.Failure); ok && failure.Diagnostics[0].Position.Line > 0 {
		d.Say(d.Style().Point(failure.Diagnostics[0].Position, "failed here after "+counted(d.pause.Steps)))
	} else {
		d.showPause("")
	}
	for _, note := range d.pause.Origin {
		if note.Position.File == "" {
			d.sayf("%s", report.Escape(note.Message))
		} else {
			d.Say(d.Style().Point(note.Position, note.Message))
		}
	}
	for calls := d.pause.Calls; len(calls) > 0; {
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
	if d.pause.HasEarlierCalls {
		d.sayf("earlier calls are not shown")
	}
	return nil
}

func (d *debugger) state(name string) error {
	if name == "" {
		d.Say(draw.State(d.pause.State, d.earlier, d.Style()))
		return nil
	}
	value, err := d.value(name)
	if err == nil {
		d.sayf("%s = %s", report.Escape(name), value)
	}
	return err
}

func (d *debugger) value(name string) (value string, err error) {
	err = d.Interruptibly(func(ctx context.Context) error {
		value, err = d.target.Value(ctx, name)
		return err
	})
	return shown(value), err
}

package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

func parseCount(argument string) (int64, error) {
	count, err := strconv.ParseInt(cmp.Or(argument, "1"), 10, 64)
	if err != nil || count < 1 {
		return 0, usageErrorf("expected a count from 1 up, found %.60q", argument)
	}
	return count, nil
}

// mover returns the command for a kind of move.
func mover(kind debug.MoveKind) func(*debugger, string) error {
	return func(d *debugger, argument string) error {
		count, err := parseCount(argument)
		if err != nil {
			return err
		}
		return d.move(func(ctx context.Context, output io.Writer) (debug.Event, error) {
			return d.session.Move(ctx, kind, count, output)
		})
	}
}

// finish leaves the chosen frame, and with it those further in.
func (d *debugger) finish(string) error { return mover(debug.Finish)(d, strconv.Itoa(d.frame+1)) }

func (d *debugger) until(argument string) error {
	if argument == "" {
		return mover(debug.Until)(d, "")
	}
	place, err := parsePlace(argument)
	if err != nil {
		return err
	}
	return d.move(func(ctx context.Context, output io.Writer) (debug.Event, error) {
		return d.session.RunTo(ctx, place, output)
	})
}

func (d *debugger) restart(string) error {
	return d.move(func(ctx context.Context, _ io.Writer) (debug.Event, error) {
		event, dropped, err := d.session.Restart(ctx)
		for _, stop := range dropped {
			d.sayf("deleted %s, which no longer fits the program", describe(stop))
		}
		return event, err
	})
}

// move does work that takes the program to another pause, and shows that.
func (d *debugger) move(work func(ctx context.Context, output io.Writer) (debug.Event, error)) error {
	var event debug.Event
	err := d.Run(func(ctx context.Context, input io.Reader, output io.Writer) (err error) {
		if d.typesInput {
			d.session.SetLiveInput(&promptedInput{Reader: input})
		}
		event, err = work(ctx, output)
		return err
	})
	if err != nil {
		return err
	}
	d.frame, d.unlisted = 0, sdk.Position{}
	return d.showEvent(event)
}

// promptedInput shows that the program waits for a line, which would otherwise look like a move that hangs.
type promptedInput struct{ io.Reader }

func (p *promptedInput) Prompt(text string) {
	p.Reader.(sdk.Prompter).Prompt(cmp.Or(text, inputPrompt))
}

func (d *debugger) showEvent(event debug.Event) error {
	if event.Limit != nil {
		if err := d.Recover(event.Limit); err != nil {
			return err
		}
	}
	for _, change := range event.Changes {
		when := ""
		if event.Kind.IsBackward() {
			when = " in the next step"
		}
		d.sayf("watch %d: %s: %s -> %s%s", change.Watch, report.Escape(change.Name), shown(change.Old), shown(change.New), when)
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
	return d.showDisplayed()
}

func shown(value string) string { return cmp.Or(report.Escape(value), "(none)") }

// showPause tells where the program stands. The reason may be empty. It names the routine when that has changed.
func (d *debugger) showPause(reason string) {
	pause := d.session.Current().Pause
	failure, hasFailed := errors.AsType[*sdk.Error](pause.Failure)
	switch steps := pause.Steps; {
	case !pause.Ended:
		message, frame := nextStep(pause), pause.Frames()[0]
		if reason != "" {
			message = reason + ", " + message
		}
		if frame.Routine != d.routine {
			message += in(frame)
		}
		d.routine = frame.Routine
		d.Say(d.Style().Point(pause.Position, message))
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

func nextStep(pause debug.Pause) string {
	if hidden := pause.HiddenInstruction(); hidden != "" {
		return fmt.Sprintf("before step %d: %s", pause.Steps+1, hidden)
	}
	return fmt.Sprint("before step ", pause.Steps+1)
}

func counted(steps int64) string {
	if steps == 1 {
		return "1 step"
	}
	return fmt.Sprint(steps, " steps")
}

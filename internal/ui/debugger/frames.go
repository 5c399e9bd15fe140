package debugger

import (
	"fmt"
	"slices"

	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

// framePosition returns the place of the frame that "up" and "down" have chosen. A finished program has none.
func (d *debugger) framePosition() sdk.Position {
	if frames := d.session.Current().Frames(); d.frame < len(frames) {
		return frames[d.frame].Position
	}
	return sdk.Position{}
}

// framer returns the command that chooses a frame further out, or for a direction of -1 further in.
func framer(direction int) func(*debugger, string) error {
	return func(d *debugger, argument string) error {
		count, err := parseCount(argument)
		if err != nil {
			return err
		}
		pause := d.session.Current().Pause
		frames := pause.Frames()
		chosen := max(min(d.frame+direction*int(min(count, int64(len(frames)))), len(frames)-1), 0)
		switch {
		case chosen == d.frame && direction < 0:
			return usageErrorf("this is the innermost call")
		case chosen == d.frame && pause.HasEarlierCalls:
			return usageErrorf("only the %d innermost calls can be looked at", len(pause.Calls))
		case chosen == d.frame:
			return usageErrorf("there is no caller")
		}
		d.frame, d.unlisted = chosen, sdk.Position{}
		d.Say(d.Style().Point(frames[chosen].Position, fmt.Sprintf("frame %d", chosen)))
		return nil
	}
}

func (d *debugger) where(string) error {
	pause := d.session.Current().Pause
	if frames := pause.Frames(); pause.Ended && len(frames) > 0 {
		d.Say(d.Style().Point(frames[0].Position, "failed here after "+counted(pause.Steps)))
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
	for calls, frame := pause.Calls, 1; len(calls) > 0; {
		times := slices.IndexFunc(calls, func(call sdk.Position) bool { return call != calls[0] })
		if times < 0 {
			times = len(calls)
		}
		message := "called from here"
		if times > 1 {
			message += fmt.Sprintf(", %d times over", times)
		}
		if frame <= d.frame && d.frame < frame+times {
			message += fmt.Sprintf(" (you are looking at frame %d)", d.frame)
		}
		d.Say(d.Style().Point(calls[0], message))
		calls, frame = calls[times:], frame+times
	}
	if pause.HasEarlierCalls {
		d.sayf("earlier calls are not shown")
	}
	return nil
}

package debugger

import (
	"fmt"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

// maxCallsShown is how many places "where" shows. A call that repeats itself takes one.
const maxCallsShown = 20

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
		d.Say(d.Style().Point(frames[chosen].Position, fmt.Sprintf("frame %d%s", chosen, in(frames[chosen]))))
		return nil
	}
}

func (d *debugger) where(string) error {
	pause := d.session.Current().Pause
	frames := pause.Frames()
	switch {
	case len(frames) == 0:
		d.showPause("")
	case pause.Ended:
		d.Say(d.Style().Point(frames[0].Position, "failed here after "+counted(pause.Steps)+in(frames[0])))
	default:
		d.Say(d.Style().Point(pause.Position, nextStep(pause)+in(frames[0])))
	}
	for _, note := range pause.Origin {
		if note.Position.File == "" {
			d.sayf("%s", report.Escape(note.Message))
		} else {
			d.Say(d.Style().Point(note.Position, note.Message))
		}
	}
	first := 1
	for range maxCallsShown {
		if first >= len(frames) {
			break
		}
		call, times := frames[first], 1
		for first+times < len(frames) && frames[first+times] == call {
			times++
		}
		message := "called from here" + in(call)
		if times > 1 {
			message += fmt.Sprintf(", %d times over", times)
		}
		if first <= d.frame && d.frame < first+times {
			message += fmt.Sprintf(" (you are looking at frame %d)", d.frame)
		}
		d.Say(d.Style().Point(call.Position, message))
		first += times
	}
	if first < len(frames) || pause.HasEarlierCalls {
		d.sayf("earlier calls are not shown")
	}
	return nil
}

// in names the routine of a frame, as the end of a message.
func in(frame debug.Frame) string {
	if frame.Routine == "" {
		return ""
	}
	return ", in " + frame.Routine
}

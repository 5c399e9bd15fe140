package debugger

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

func describe(stop debug.Stop) string {
	if stop.IsWatch() {
		return fmt.Sprintf("watch %d: %s", stop.Number, report.Escape(stop.Name))
	}
	return fmt.Sprintf("breakpoint %d at %s%s", stop.Number, report.Escape(stop.Position.String()), describeDetails(stop))
}

func describeDetails(stop debug.Stop) (text string) {
	if name := stop.PlaceName(); name != "" {
		text += ", on " + report.Escape(name)
		if len(stop.Sites) > 1 {
			text += fmt.Sprintf(" (%d places)", len(stop.Sites))
		}
	}
	if stop.Hits > 1 {
		text += fmt.Sprintf(", from hit %d on", stop.Hits)
	}
	if left := stop.HitsLeft(); 0 < left && left < stop.Hits-1 {
		text += fmt.Sprintf(" (%d so far)", stop.Hits-1-left)
	}
	if stop.Condition != "" {
		text += ", if " + report.Escape(stop.Condition)
	}
	return text
}

func (d *debugger) listStops() error {
	stops := d.session.Stops()
	if len(stops) == 0 {
		d.sayf("there are no breakpoints or watches")
	}
	for _, stop := range stops {
		d.sayf("%s", describe(stop))
	}
	return nil
}

func (d *debugger) addBreakpoint(argument string) error {
	if argument == "" {
		return d.listStops()
	}
	where, when, err := parseWhen(argument)
	if err != nil {
		return err
	}
	place := debug.Place{Position: d.framePosition()}
	if where != "" || place.Line == 0 {
		if place, err = parsePlace(where); err != nil {
			return err
		}
	}
	return d.Interruptibly(func(ctx context.Context) error {
		breakpoint, err := d.session.BreakWhen(ctx, place, when)
		if err == nil {
			d.Say(d.Style().Point(breakpoint.Position, fmt.Sprintf("breakpoint %d is set%s", breakpoint.Number, describeDetails(breakpoint))))
		}
		return err
	})
}

// parseWhen takes "hit N" and "if TEST" off the end of a place.
func parseWhen(argument string) (place string, when debug.When, err error) {
	place, condition, hasCondition := strings.Cut(" "+argument+" ", " if ")
	when.Condition = strings.TrimSpace(condition)
	if hasCondition && when.Condition == "" {
		return "", when, usageErrorf(`expected a test after "if"`).WithHint("as in break 12 if n > 5")
	}
	place, count, hasCount := strings.Cut(place+" ", " hit ")
	if count = strings.TrimSpace(count); hasCount && count == "" {
		return "", when, usageErrorf(`expected a count after "hit"`).WithHint("as in break 12 hit 100")
	} else if hasCount {
		when.Hits, err = parseCount(count)
	}
	return strings.TrimSpace(place), when, err
}

func parsePlace(text string) (debug.Place, error) {
	if at, ok := parsePosition(text); ok {
		return debug.Place{Position: at}, nil
	}
	if last := text[strings.LastIndex(text, ":")+1:]; strings.Trim(last, "-0123456789") == "" {
		return debug.Place{}, usageErrorf("expected [FILE:]LINE[:COL] or a name, found %.60q", text).WithHint("lines and columns count from 1, as in break 12 or break 1:40")
	}
	return debug.Place{Name: text}, nil
}

// parsePosition reads from the end, since the name of a file may hold colons.
func parsePosition(text string) (at sdk.Position, ok bool) {
	parts := strings.Split(text, ":")
	for len(parts) > 0 && at.Column == 0 {
		number, err := strconv.ParseInt(parts[len(parts)-1], 10, 32)
		if err != nil {
			break
		}
		if number < 1 {
			return at, false
		}
		at.Line, at.Column, parts = int(number), at.Line, parts[:len(parts)-1]
	}
	at.File = strings.Join(parts, ":")
	return at, at.Line > 0
}

func (d *debugger) addWatch(name string) error {
	if name == "" {
		return d.listStops()
	}
	return d.Interruptibly(func(ctx context.Context) error {
		watch, value, err := d.session.Watch(ctx, name)
		if err == nil {
			d.sayf("%s = %s", describe(watch), shown(value))
		}
		return err
	})
}

// deleteStops deletes the stop with a number, or for none all.
func (d *debugger) deleteStops(number string) error {
	hasDeleted := false
	for _, stop := range d.session.Stops() {
		if number == "" || number == strconv.Itoa(stop.Number) {
			hasDeleted = d.session.Delete(stop.Number)
			d.sayf("deleted %s", describe(stop))
		}
	}
	if !hasDeleted && number != "" {
		return usageErrorf("no breakpoint or watch has the number %.60s", number).WithHint(`"break" lists them`)
	}
	return nil
}

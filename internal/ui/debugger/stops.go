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
	return fmt.Sprintf("breakpoint %d at %s", stop.Number, report.Escape(stop.Position.String()))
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

func (d *debugger) addBreakpoint(place string) error {
	if place == "" {
		return d.listStops()
	}
	at, ok := parsePlace(place)
	if !ok {
		return usageErrorf("expected [FILE:]LINE[:COL], found %.60q", place).WithHint("lines and columns count from 1, as in break 12 or break 1:40")
	}
	return d.Interruptibly(func(ctx context.Context) error {
		breakpoint, err := d.session.Break(ctx, at)
		if err == nil {
			d.Say(d.Style().Point(breakpoint.Position, fmt.Sprintf("breakpoint %d is set", breakpoint.Number)))
		}
		return err
	})
}

// parsePlace reads from the end, since the name of a file may hold colons.
func parsePlace(text string) (at sdk.Position, ok bool) {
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

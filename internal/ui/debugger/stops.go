package debugger

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/internal/wire"
	"github.com/esorun/esorun/sdk"
)

// stop is a breakpoint or a watch. They share one row of numbers.
type stop struct {
	number int
	wire.Breakpoint
	watched string
}

func (s stop) String() string {
	if s.watched != "" {
		return fmt.Sprintf("watch %d: %s", s.number, report.Escape(s.watched))
	}
	return fmt.Sprintf("breakpoint %d at %s", s.number, report.Escape(s.Position.String()))
}

// numberOf returns 0 if no stop matches.
func (d *debugger) numberOf(matches func(stop) bool) int {
	if i := slices.IndexFunc(d.stops, matches); i >= 0 {
		return d.stops[i].number
	}
	return 0
}

func (d *debugger) breakpointAt(site sdk.Site) int {
	return d.numberOf(func(s stop) bool { return slices.Contains(s.Sites, int64(site)) })
}

func (d *debugger) watchOf(name string) int {
	return d.numberOf(func(s stop) bool { return s.watched == name })
}

// add returns the stop with its number, which is an old one if it exists already.
func (d *debugger) add(s stop) stop {
	if s.number = d.numberOf(func(old stop) bool { return old.watched == s.watched && old.Position == s.Position }); s.number == 0 {
		d.stopsMade++
		s.number = d.stopsMade
		d.stops = append(d.stops, s)
	}
	return s
}

func (d *debugger) listStops() error {
	if len(d.stops) == 0 {
		d.sayf("there are no breakpoints or watches")
	}
	for _, s := range d.stops {
		d.sayf("%v", s)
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
		found, err := d.target.Find(ctx, at)
		if err == nil {
			d.Say(d.Style().Point(found.Position, fmt.Sprintf("breakpoint %d is set", d.add(stop{Breakpoint: found}).number)))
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
	value, err := d.value(name)
	if err == nil {
		d.sayf("%v = %s", d.add(stop{watched: name}), value)
	}
	return err
}

func (d *debugger) deleteStops(number string) error {
	isKept := func(s stop) bool { return number != "" && number != strconv.Itoa(s.number) }
	var kept []stop
	for _, s := range d.stops {
		if isKept(s) {
			kept = append(kept, s)
		} else {
			d.sayf("deleted %v", s)
		}
	}
	if len(kept) == len(d.stops) && number != "" {
		return usageErrorf("no breakpoint or watch has the number %.60s", number).WithHint(`"break" lists them`)
	}
	d.stops = kept
	return nil
}

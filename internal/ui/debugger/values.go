package debugger

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/ui/draw"
	"github.com/esorun/esorun/internal/ui/report"
)

func (d *debugger) state(path string) error {
	return d.Interruptibly(func(ctx context.Context) error { return d.show(ctx, path) })
}

// display adds a path to those that are shown after each move, or takes it off them.
func (d *debugger) display(path string) error {
	if i := slices.Index(d.displayed, path); i >= 0 {
		d.displayed = slices.Delete(d.displayed, i, i+1)
		d.sayf("%s is no longer displayed", cmp.Or(report.Escape(path), "the state"))
		return nil
	}
	err := d.state(path)
	if err == nil {
		d.displayed = append(d.displayed, path)
	}
	return err
}

// showDisplayed shows a path that means nothing at this place as having no value.
func (d *debugger) showDisplayed() error {
	for _, path := range d.displayed {
		if err := d.state(path); errors.As(err, new(debug.Lost)) {
			return err
		} else if err != nil {
			d.sayf("%s = %s", report.Escape(path), shown(""))
		}
	}
	return nil
}

// show draws what a path names in the chosen frame, or for none all that it sees.
func (d *debugger) show(ctx context.Context, path string) error {
	state, err := d.session.Inspect(ctx, d.frame, path)
	if err != nil {
		return err
	}
	switch value, isSole := debug.SoleValue(state, path); {
	case path == "" && d.frame == 0:
		d.Say(draw.State(state, d.session.Current().Earlier, d.Style()))
	case path == "":
		d.Say(draw.State(state, state, d.Style()))
	case isSole:
		d.sayf("%s = %s", report.Escape(path), shown(value))
	default:
		d.Say(draw.Whole(state, d.Style()))
	}
	for _, view := range state {
		if view.Rest != "" {
			d.Remark(`"state ` + view.Rest + `" shows more.`)
		}
	}
	return nil
}

func (d *debugger) set(argument string) error {
	name, value := splitAssignment(argument)
	if name == "" || value == "" {
		return usageErrorf("expected a name and a value").WithHint("as in set n 5")
	}
	return d.Interruptibly(func(ctx context.Context) error {
		if _, err := d.session.Set(ctx, d.frame, name, value); err != nil {
			return err
		}
		return d.show(ctx, name)
	})
}

// splitAssignment reads "NAME VALUE" or "NAME = VALUE". Quoted text is part of the name, as in table["a b"].
func splitAssignment(text string) (name, value string) {
	end := 0
	for end < len(text) && !strings.ContainsRune(" \t=", rune(text[end])) {
		quoted, _ := strconv.QuotedPrefix(text[end:])
		end += max(len(quoted), 1)
	}
	return text[:end], strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(text[end:]), "="))
}

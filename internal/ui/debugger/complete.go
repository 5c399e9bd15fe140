package debugger

import (
	"context"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

// complete offers the commands, and after one the names of places or of the present state, whichever it takes.
func (d *debugger) complete(_ context.Context, before string) (typed string, candidates []terminal.Candidate) {
	before = strings.TrimLeft(before, " ")
	typed = before[strings.LastIndexAny(before, " (<=>&|")+1:]
	word, argument, hasArgument := strings.Cut(before, " ")
	if !hasArgument {
		for _, c := range slices.Concat(commands()...) {
			if strings.HasPrefix(c.name, before) {
				candidates = append(candidates, terminal.Candidate{Text: c.name + " ", Label: c.name, Help: c.help})
			}
		}
		return before, candidates
	}
	c, err := commandNamed(word)
	switch {
	case err != nil:
		return "", nil
	case strings.Contains(c.argument, "NAME"), strings.Contains(before, " if "):
	case strings.Contains(c.argument, "PLACE"):
		typed = strings.TrimLeft(argument, " ") // The name of a place may hold a space.
		return typed, terminal.Words(typed, d.session.PlaceNames()...)
	default:
		return "", nil
	}
	var names []string
	for _, view := range d.session.Current().State {
		for _, slot := range view.Slots {
			if view.Shape == sdk.ShapeNames && !slices.Contains(names, slot.Name) {
				names = append(names, slot.Name)
			}
		}
	}
	return typed, terminal.Words(typed, names...)
}

// Package draw shows the state of a program as text, for the REPL and the debugger.
//
// A language describes its state as [sdk.View] values of a few shapes. A tape is drawn across the screen with
// a caret under the pointer, and the others as lists. Each slot is compared with the state that was last shown,
// and gets a star if it has changed.
package draw

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

// Slot is an [sdk.Slot] with its text escaped, and whether it has changed.
type Slot struct {
	Index        int64
	Label, Value string
	HasChanged   bool
}

// State draws a state, and marks where it differs from an earlier one.
func State(state, earlier sdk.State, style report.Printer) string {
	return views(state, earlier, style, tapeAtPointer)
}

// Whole draws a part of a state that the user has asked for, and so leaves out no cell of a tape.
func Whole(state sdk.State, style report.Printer) string {
	return views(state, state, style, wholeTape)
}

func views(state, earlier sdk.State, style report.Printer, tape func([]Slot, int64, report.Printer) string) string {
	var text strings.Builder
	for _, view := range state {
		slots, title := MarkChanges(view, earlier), report.Escape(view.Title)
		switch {
		case len(slots) == 0 && view.Shape == sdk.ShapeCells:
			text.WriteString(title + ": all 0\n")
		case len(slots) == 0:
			text.WriteString(title + ": empty\n")
		case view.Shape == sdk.ShapeTape:
			text.WriteString(title + ":\n" + tape(slots, view.Pointer, style))
		case view.Shape == sdk.ShapeStack:
			text.WriteString(title + ", top first:\n" + list(slots, " | ", style))
		default:
			text.WriteString(title + ":\n" + table(slots, style))
		}
		if view.Omitted > 0 {
			fmt.Fprintf(&text, "  and %d more\n", view.Omitted)
		}
	}
	return cmp.Or(text.String(), "nothing is stored\n")
}

// MarkChanges returns the slots of a view, and marks those that are known to differ from an earlier state. A cell
// that has become zero is listed for that.
func MarkChanges(view sdk.View, earlier sdk.State) []Slot {
	var before sdk.View
	if i := slices.IndexFunc(earlier, func(v sdk.View) bool { return v.Title == view.Title }); i >= 0 {
		before = earlier[i]
	}
	var slots []Slot
	for _, s := range view.Slots {
		label := strconv.FormatInt(s.Index, 10)
		if view.Shape == sdk.ShapeNames {
			label = report.Escape(s.Name)
		}
		old, isKnown := lookUp(before, s)
		slots = append(slots, Slot{Index: s.Index, Label: label, Value: report.Escape(s.Value), HasChanged: isKnown && old != s.Value})
	}
	if view.Shape == sdk.ShapeCells {
		for _, s := range before.Slots {
			if value, isKnown := lookUp(view, s); isKnown && value == "" {
				slots = append(slots, Slot{Index: s.Index, Label: strconv.FormatInt(s.Index, 10), Value: "0", HasChanged: true})
			}
		}
		slices.SortFunc(slots, func(a, b Slot) int { return cmp.Compare(a.Index, b.Index) })
	}
	return slots
}

// lookUp returns the value at the place of a slot, and nothing if there is none. The view cannot tell
// for a place that it has left out.
func lookUp(view sdk.View, place sdk.Slot) (value string, isKnown bool) {
	for _, s := range view.Slots {
		if s.Index == place.Index && s.Name == place.Name {
			return s.Value, true
		}
	}
	switch {
	case view.Shape == sdk.ShapeTape:
		return "", false
	case view.Omitted == 0 || len(view.Slots) == 0:
		return "", true
	case view.Shape == sdk.ShapeStack:
		return "", place.Index > view.Slots[0].Index
	}
	return "", view.Shape == sdk.ShapeCells && place.Index < view.Slots[len(view.Slots)-1].Index
}

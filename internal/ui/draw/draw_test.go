package draw

import (
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

// view has a slot for each value, from an index up, or down for a stack. An empty value is a gap.
func view(shape sdk.Shape, omitted, index int64, values ...string) sdk.State {
	v := sdk.View{Shape: shape, Title: "t", Omitted: omitted, Pointer: 1}
	for _, value := range values {
		if value != "" {
			v.Slots = append(v.Slots, sdk.Slot{Index: index, Value: value})
		}
		if index++; shape == sdk.ShapeStack {
			index -= 2
		}
	}
	return sdk.State{v}
}

func TestOnlyKnownChangesAreMarked(t *testing.T) {
	for name, c := range map[string]struct {
		before, after sdk.State
		want          string
	}{
		"a cell that became zero": {
			view(sdk.ShapeCells, 0, 0, "1", "2"), view(sdk.ShapeCells, 0, 0, "", "2", "3"), "t:\n  0 = 0 *\n  1 = 2\n  2 = 3 *\n",
		},
		"a cell that dropped out of sight": {
			view(sdk.ShapeCells, 0, 1, "1", "2"), view(sdk.ShapeCells, 1, 0, "5", "1"), "t:\n  0 = 5 *\n  1 = 1\n  and 1 more\n",
		},
		"a value that came into sight on a stack": {
			view(sdk.ShapeStack, 9, 10, "1", "2"), view(sdk.ShapeStack, 8, 9, "3", "4"), "t, top first:\n  9 | 3 *\n  8 | 4\n  and 8 more\n",
		},
		"a tape that moved": {
			view(sdk.ShapeTape, 0, 0, "1", "2"), view(sdk.ShapeTape, 0, 1, "3", "4"), "t:\n  cell    1    2\n  value   3*   4\n          ^\n",
		},
		"a control character": {nil, view(sdk.ShapeCells, 0, 0, "\x1b"), "t:\n  0 = \\x1b *\n"},
		"no view":             {nil, nil, "nothing is stored\n"},
	} {
		if got := State(c.after, c.before, report.Printer{}); got != c.want {
			t.Errorf("%s: got\n%swant\n%s", name, got, c.want)
		}
	}
}

func TestWholeTapeTakesSeveralRows(t *testing.T) {
	wide := strings.Repeat("9", 30)
	got := strings.Fields(Whole(view(sdk.ShapeTape, 0, 0, "1", "2", wide), report.Printer{}))
	if want := "t: cell 0 1 value 1 2 ^ cell 2 value " + wide; strings.Join(got, " ") != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLongRunOfShortValuesTakesColumns(t *testing.T) {
	long, short := strings.Repeat("x", 30), strings.Repeat("7", 10)
	values := slices.Concat([]string{long}, slices.Repeat([]string{short}, 17), []string{long, "1"})
	before := view(sdk.ShapeCells, 0, 0, values...)
	values[2] = "5"
	want := `t:
  0 = LONG
   1 = SHORT   2 = 5 *          3 = SHORT   4 = SHORT
   5 = SHORT   6 = SHORT   7 = SHORT   8 = SHORT
   9 = SHORT  10 = SHORT  11 = SHORT  12 = SHORT
  13 = SHORT  14 = SHORT  15 = SHORT  16 = SHORT
  17 = SHORT
  18 = LONG
  19 = 1
`
	want = strings.NewReplacer("LONG", long, "SHORT", short).Replace(want)
	if got := State(view(sdk.ShapeCells, 0, 0, values...), before, report.Printer{}); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

package repl

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// maxEchoed is the most values that are shown after an entry.
const maxEchoed = 10

// echo shows a person what the last entry has left on the language's stack, if it has one.
func (r *repl) echo() error {
	if !r.needsEcho {
		return nil
	}
	r.needsEcho = false
	state, err := r.state()
	if err == nil {
		stack := stackOf(state)
		r.Remark(describeChange(r.stack, stack))
		r.stack = stack
	}
	return err
}

// stackOf returns the first stack of a state, or the zero value.
func stackOf(state sdk.State) sdk.View {
	if i := slices.IndexFunc(state, func(view sdk.View) bool { return view.Shape == sdk.ShapeStack }); i >= 0 {
		return state[i]
	}
	return sdk.View{}
}

func depthOf(stack sdk.View) int64 { return int64(len(stack.Slots)) + stack.Omitted }

// describeChange lists the top of a stack, down to the deepest value that is new. If there is none it tells
// how far the stack has shrunk, and else says nothing.
func describeChange(before, after sdk.View) string {
	count := countNew(before, after)
	switch depth := depthOf(after); {
	case count > 0:
		return listTop(after, count)
	case depth == depthOf(before):
		return ""
	case depth == 0:
		return "  the stack is now empty"
	case depth == 1:
		return "  1 value is left on the stack"
	default:
		return fmt.Sprintf("  %d values are left on the stack", depth)
	}
}

// countNew returns how far down a stack is known to have changed.
func countNew(before, after sdk.View) int64 {
	grown := depthOf(after) - depthOf(before)
	count := max(grown, 0)
	for i, slot := range after.Slots {
		old := int64(i) - grown
		if old >= 0 && old < int64(len(before.Slots)) && textOf(before.Slots[old]) != textOf(slot) {
			count = int64(i) + 1
		}
	}
	return count
}

func textOf(slot sdk.Slot) string { return cmp.Or(slot.Detail, slot.Value) }

func listTop(stack sdk.View, count int64) string {
	shown := stack.Slots[:min(count, maxEchoed, int64(len(stack.Slots)))]
	width := len(strconv.FormatInt(depthOf(stack)-1, 10))
	var rows []string
	for _, slot := range shown {
		rows = append(rows, fmt.Sprintf("  %*d | %s", width, slot.Index, textOf(slot)))
	}
	if more := count - int64(len(shown)); more > 0 {
		rows = append(rows, fmt.Sprintf("  and %d more", more))
	}
	return strings.Join(rows, "\n")
}

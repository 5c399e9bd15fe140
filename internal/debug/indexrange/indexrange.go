// Package indexrange reads and writes the ranges by which a user of the debugger asks for some cells, or for some
// members of a value: "10..40" and "heap[10..40]". Both ends belong to a range, and either may be left out.
package indexrange

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// maxShown is the most slots that are shown of a range with two ends. One with an open end shows [sdk.MaxSlots].
const maxShown = 1000

// Range is the indexes from First to Last of a container.
type Range struct {
	Container   string // empty for numbers that are names by themselves
	First, Last int64
	IsDownward  bool // it has no first end, so what is shown of it ends at the last
	isOpen      bool
}

// All returns the range of all indexes from 0 on.
func All(container string) Range {
	return Range{Container: container, Last: math.MaxInt64, isOpen: true}
}

// Parse reads a path, and reports whether it is a range.
func Parse(path string) (r Range, isRange bool, err error) {
	ends := path
	if bracket := strings.LastIndexByte(path, '['); bracket > 0 && strings.HasSuffix(path, "]") {
		r.Container, ends = path[:bracket], path[bracket+1:len(path)-1]
	}
	first, last, isRange := strings.Cut(ends, "..")
	var hasFirst, hasLast bool
	r.First, hasFirst = parseEnd(first, 0)
	r.Last, hasLast = parseEnd(last, math.MaxInt64)
	if !isRange || !hasFirst || !hasLast {
		return Range{}, false, nil
	}
	if r.First > r.Last {
		return r, true, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the range %d..%d is empty", r.First, r.Last).WithHint("the lower end comes first")
	}
	r.IsDownward, r.isOpen = first == "" && last != "", first == "" || last == ""
	return r, true, nil
}

func parseEnd(text string, missing int64) (int64, bool) {
	if text == "" {
		return missing, true
	}
	end, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	return end, err == nil
}

// Name returns the path of one index.
func (r Range) Name(index int64) string { return r.path(strconv.FormatInt(index, 10)) }

func (r Range) path(inner string) string {
	if r.Container == "" {
		return inner
	}
	return r.Container + "[" + inner + "]"
}

// Above returns the path of all that comes after an index.
func (r Range) Above(index int64) string { return r.path(fmt.Sprint(index+1, "..")) }

// Below returns the path of all from 0 up that comes before an index.
func (r Range) Below(index int64) string { return r.path(fmt.Sprint("..", index-1)) }

// Page returns the indexes that one view shows, and the path of the others, which is empty if there are none.
func (r Range) Page() (indexes []int64, rest string) {
	count := uint64(maxShown)
	if r.isOpen {
		count = sdk.MaxSlots
	}
	first := r.First
	switch span := uint64(r.Last - r.First); {
	case r.Last < r.First:
		return nil, ""
	case span < count:
		count = span + 1
	case r.IsDownward:
		first = r.Last - int64(count) + 1
		rest = r.Below(first)
	case r.isOpen:
		rest = r.Above(first + int64(count) - 1)
	default:
		rest = r.path(fmt.Sprint(first+int64(count), "..", r.Last))
	}
	for i := range int64(count) {
		indexes = append(indexes, first+i)
	}
	return indexes, rest
}

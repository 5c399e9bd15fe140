package machine

import (
	"iter"
	"slices"
	"sync"
)

const (
	stackWindow = 1 << 13
	stackChunk  = stackWindow / 2
	chunkBytes  = stackChunk * 8
)

// Stack is the call stack. Its newest entries lie in a window that never moves, so native code can
// point the processor's stack there; older ones are put aside in chunks and never copied again.
//
// A back end pushes while Top is above 0 and pops while Top is below Ceiling. Otherwise it
// first calls [Machine.Descend] or [Machine.Ascend].
type Stack struct {
	Window []int64
	Top    int // the index of the newest entry; the stack grows downwards

	// Ceiling is the end of the window, or lower. Returns pass no tick, so without it a program could
	// unwind a deep recursion for minutes without once asking whether it should stop.
	Ceiling int

	chunks     [][]int64
	space      *space
	maxReturns int
}

// spareWindows spares a short run the clearing of a window, which would be most of its time. No entry is
// read before it has been written.
var spareWindows = sync.Pool{New: func() any { return new([stackWindow]int64) }}

func newStack(space *space, maxReturns int) Stack {
	return Stack{Window: spareWindows.Get().(*[stackWindow]int64)[:], Top: stackWindow, Ceiling: stackWindow, space: space, maxReturns: maxReturns}
}

// TryPush adds an entry, unless Top is at the floor.
func (s *Stack) TryPush(entry int64) bool {
	if s.Top == 0 {
		return false
	}
	s.Top--
	s.Window[s.Top] = entry
	return true
}

// TryPop removes the newest entry, unless Top is at the ceiling.
func (s *Stack) TryPop() (int64, bool) {
	if s.Top >= s.Ceiling {
		return 0, false
	}
	s.Top++
	return s.Window[s.Top-1], true
}

// Entries yields all entries, the newest first.
func (s *Stack) Entries() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, part := range slices.Backward(append(slices.Clip(s.chunks), s.Window[s.Top:])) {
			for _, entry := range part {
				if !yield(entry) {
					return
				}
			}
		}
	}
}

func (s *Stack) placeCeiling() { s.Ceiling = min(stackWindow, s.Top+s.maxReturns) }

// descend puts the older half aside. Keeping the newer half spares a program that hovers at this
// depth from coming back at each call.
func (s *Stack) descend() error {
	if err := s.space.take(chunkBytes); err != nil {
		return err
	}
	s.chunks = append(s.chunks, slices.Clone(s.Window[stackChunk:]))
	copy(s.Window[stackChunk:], s.Window[:stackChunk])
	s.Top += stackChunk
	s.placeCeiling()
	return nil
}

func (s *Stack) ascend() (hasEntry bool) {
	if s.Top == stackWindow {
		last := len(s.chunks) - 1
		if last < 0 {
			return false
		}
		s.Top = stackChunk
		copy(s.Window[s.Top:], s.chunks[last])
		s.chunks = slices.Delete(s.chunks, last, last+1)
		s.space.release(chunkBytes)
	}
	s.placeCeiling()
	return true
}

package serve

import (
	"runtime"
	"runtime/debug"

	"github.com/esorun/esorun/internal/system/hugepage"
)

const (
	// heapPerSourceByte is about what compiling an ordinary program allocates.
	heapPerSourceByte = 64

	minPreparedBytes = hugepage.Bytes // Less is not worth the collection that it takes.
	maxPreparedBytes = 48 << 20

	// firstHeapGoal is the size at which Go first collects, if GOGC is 100.
	firstHeapGoal = 4 << 20
)

// prepareHeap readies large pages for compiling a source, and puts off the next collection until they are used.
func prepareHeap(sourceBytes int) {
	wanted := min(sourceBytes, maxPreparedBytes/heapPerSourceByte) * heapPerSourceByte
	if wanted < minPreparedBytes {
		return
	}
	hugepage.Make[byte](wanted)
	runtime.GC() // Its pages keep the advice, and are the first that the heap takes again.

	if sourceBytes < firstHeapGoal {
		usual := debug.SetGCPercent(100 + 100*wanted/firstHeapGoal)
		runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}

// collectOften keeps the heap near its live size for a large source that is run step by step. Its instructions are
// kept one by one, mostly in long slices without pointers, so a collection costs little.
func collectOften(sourceBytes int) {
	const largeBytes, percent = 8 << 20, 40
	if sourceBytes >= largeBytes {
		debug.SetGCPercent(percent)
	}
}

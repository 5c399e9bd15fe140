package machine

import (
	"runtime/debug"

	"github.com/esorun/esorun/internal/system/hugepage"
)

// Span is Length addresses from Start on.
type Span struct {
	Start  int64
	Length uint64
}

// Contains reports whether the address lies in s.
func (s Span) Contains(address int64) bool { return uint64(address-s.Start) < s.Length }

// End returns the first address above s.
func (s Span) End() int64 { return s.Start + int64(s.Length) }

type side int

const (
	below side = iota
	above
)

// space is what the memories, the tape and the stack of a run share: the memory limit, and a version
// that tells a back end when the addresses it has cached are out of date.
type space struct {
	limit    int64
	used     int64
	peak     int64 // the most that was used before a release
	reserved int64 // what the program starts with, which the limit does not count
	version  int
	wasTight bool // the limit has cut a growth short
}

func (s *space) free() int64 { return s.limit - s.used }

func (s *space) take(bytes int64) error {
	if bytes > s.free() {
		return ErrMemory
	}
	s.used += bytes
	return nil
}

func (s *space) release(bytes int64) { s.peak, s.used = max(s.peak, s.used), s.used-bytes }

// largeBytes is the size from which a window that has been replaced is worth returning to the system.
const largeBytes = 8 << 20

// widen accounts for a window with at least the needed elements added on one side. If the limit allows,
// it adds as many as are wanted and at least doubles the window, which keeps the copying linear.
func (s *space) widen(window Span, toward side, needed, wanted, elementBytes int64) (Span, error) {
	added := max(wanted, int64(window.Length))
	if fitting := s.free() / elementBytes; added > fitting/8*7 {
		if !s.wasTight {
			fitting = fitting / 8 * 7 // Leave some for all else that grows, once.
		}
		added = max(needed, min(added, fitting))
		s.wasTight = true
	}
	if added > s.free()/elementBytes {
		return window, ErrMemory
	}
	s.used += added * elementBytes
	if int64(window.Length)*elementBytes >= largeBytes {
		debug.FreeOSMemory() // With the earlier windows gone, the peak is the old one and the new one.
	}
	window.Length += uint64(added)
	if toward == below {
		window.Start -= added
	}
	return window, nil
}

// widened returns the elements of one window in a wider one.
func widened[E Element](elements []E, from, to Span) []E {
	wider := hugepage.Make[E](int(to.Length))
	copy(wider[from.Start-to.Start:], elements)
	return wider
}

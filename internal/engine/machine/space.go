package machine

// space is what the memories and the stack of a run share: the memory limit, and a version that tells
// a back end when the addresses it has cached are out of date.
type space struct {
	limit   int64
	used    int64
	version int
}

func (s *space) free() int64 { return s.limit - s.used }

func (s *space) take(bytes int64) error {
	if bytes > s.free() {
		return ErrMemory
	}
	s.used += bytes
	return nil
}

func (s *space) release(bytes int64) { s.used -= bytes }

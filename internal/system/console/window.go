package console

// Window lets a back end move bytes without a call for each. It takes them from the front of either slice.
type Window struct {
	In  []byte // read ahead
	Out []byte // room that ends before the limit does, and before a flush is due
}

// Lend returns the window. The console must not be used until [Console.Reclaim].
func (c *Console) Lend() Window {
	window := Window{Out: c.pending[len(c.pending):c.roomEnd()]}
	if c.input != nil {
		window.In, _ = c.input.Peek(c.input.Buffered()) // That many cannot fail.
	}
	return window
}

// Reclaim takes note of how much of the window is left.
func (c *Console) Reclaim(inLeft, outLeft int) {
	if c.input != nil {
		_, _ = c.input.Discard(c.input.Buffered() - inLeft)
	}
	c.pending = c.pending[:c.roomEnd()-outLeft]
}

func (c *Console) roomEnd() int {
	return max(len(c.pending), int(min(c.allowed, int64(min(cap(c.pending), bufferBytes-1)))))
}

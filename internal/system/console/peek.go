package console

// Peek returns the input that is at hand without taking it, and waits only if that is nothing. The bytes
// are good until the next read.
func (c *Console) Peek() ([]byte, error) {
	input := c.reader()
	if _, err := input.Peek(1); err != nil {
		return nil, err
	}
	return input.Peek(input.Buffered())
}

// Discard takes so many of the bytes that [Console.Peek] has returned.
func (c *Console) Discard(bytes int) { _, _ = c.reader().Discard(bytes) } // They are at hand, so it cannot fail.

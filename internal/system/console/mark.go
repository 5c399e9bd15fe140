package console

import (
	"fmt"
	"io"
)

// Mark is how far a console has got, so that the console of a later run can go on from there.
type Mark struct {
	undecoded  int64
	newDecoder func(io.Reader) io.Reader
	taken      int64
	allowed    int64
}

// Mark returns the present place. The output must have been flushed.
func (c *Console) Mark() Mark {
	return Mark{undecoded: c.undecoded, newDecoder: c.newDecoder, taken: c.taken(), allowed: c.allowed}
}

// SkipTo brings an unused console to the mark of another that had the same input. A decoder has state, so
// the input is read again and not sought.
func (c *Console) SkipTo(mark Mark) error {
	c.allowed = mark.allowed
	if mark.newDecoder != nil {
		if err := c.discard(mark.undecoded); err != nil {
			return err
		}
		c.decodeWith(mark.newDecoder)
	}
	return c.discard(mark.taken)
}

func (c *Console) discard(count int64) error {
	if count == 0 {
		return nil
	}
	if _, err := c.reader().Discard(int(count)); err != nil {
		return fmt.Errorf("cannot read the input again: %w", err)
	}
	return nil
}

// taken returns how many bytes the program has taken from the present input.
func (c *Console) taken() int64 {
	if c.input == nil {
		return 0
	}
	return c.fetched.count - int64(c.input.Buffered())
}

type countingReader struct {
	source io.Reader
	count  int64
}

func (r *countingReader) Read(buffer []byte) (int, error) {
	n, err := r.source.Read(buffer)
	r.count += int64(n)
	return n, err
}

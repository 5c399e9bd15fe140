package console

import (
	"fmt"
	"io"

	"github.com/esorun/esorun/sdk"
)

// PrintStderr writes to the program's standard error at once, after the output so far. The two share the
// output limit.
func (c *Console) PrintStderr(text string) error {
	if err := c.Flush(); err != nil {
		return err
	}
	fitting := text[:min(int64(len(text)), c.allowed)]
	c.allowed -= int64(len(fitting))
	if _, err := io.WriteString(sdk.Stderr(c.output), fitting); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	if len(fitting) < len(text) {
		return ErrOutputLimit
	}
	return nil
}

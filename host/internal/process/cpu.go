//go:build linux || windows

package process

import "time"

// finalCPUTime returns the processor time of a process that has ended, or 0 if it has not.
func (c *child) finalCPUTime() time.Duration {
	c.awaitExit(exitGrace) // The system forgets the process a moment before its end is noted.
	if !c.hasExited() || c.command.ProcessState == nil {
		return 0
	}
	return c.command.ProcessState.UserTime() + c.command.ProcessState.SystemTime()
}

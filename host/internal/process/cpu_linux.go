package process

import (
	"time"

	"golang.org/x/sys/unix"
)

// CPUTime returns the processor time that the plugin's process has taken so far.
func (p *Plugin) CPUTime() time.Duration {
	// This is the clock that clock_getcpuclockid(3) gives for a process.
	const schedulerClock = 2
	clock := ^int32(p.child.command.Process.Pid)<<3 | schedulerClock
	var now unix.Timespec
	if !p.child.hasExited() && unix.ClockGettime(clock, &now) == nil {
		return time.Duration(now.Nano())
	}
	return p.child.finalCPUTime()
}

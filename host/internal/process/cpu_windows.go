package process

import (
	"errors"
	"syscall"
	"time"
)

// CPUTime returns the processor time that the plugin's process has taken so far.
func (p *Plugin) CPUTime() time.Duration {
	var creation, exit, kernel, user syscall.Filetime
	var timesErr error
	handleErr := p.child.command.Process.WithHandle(func(handle uintptr) {
		timesErr = syscall.GetProcessTimes(syscall.Handle(handle), &creation, &exit, &kernel, &user)
	})
	if errors.Join(handleErr, timesErr) != nil {
		return p.child.finalCPUTime()
	}
	return durationOf(kernel) + durationOf(user)
}

func durationOf(span syscall.Filetime) time.Duration {
	return (time.Duration(span.HighDateTime)<<32 | time.Duration(span.LowDateTime)) * 100 * time.Nanosecond
}

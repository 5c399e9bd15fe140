//go:build !linux && !windows

package process

import "time"

var epoch = time.Now()

// CPUTime stands in for the processor time of the plugin's process, which Go cannot read here. It is the
// clock, so only the difference of two readings means anything.
func (p *Plugin) CPUTime() time.Duration { return time.Since(epoch) }

package process

import (
	"os"
	"syscall"
)

// socketParent may be any folder, since the transport here is TCP on the loopback interface.
func socketParent() string { return os.TempDir() }

// isolation keeps Ctrl-C from the plugin, so that the host ends the run in order.
func isolation(Spec) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func killGroup(leader *os.Process) {
	_ = leader.Kill() // This fails if it has already ended.
}

func forwardSuspension(*os.Process) (stop func()) { return func() {} }

package process

import (
	"os"
	"syscall"
)

// socketParent may be any folder, since the transport here is TCP on the loopback interface.
func socketParent() string { return os.TempDir() }

// processAttributes keeps Ctrl-C from the plugin, so that the host ends the run in order.
func processAttributes(Spec) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// killedExitCode marks the host's own kill. That of [os.Process.Kill] is 1, like a plugin's own failure.
const killedExitCode = 0x6b696c6c // "kill"

func killGroup(leader *os.Process) {
	// Either call fails if the process has already ended.
	_ = leader.WithHandle(func(handle uintptr) { _ = syscall.TerminateProcess(syscall.Handle(handle), killedExitCode) })
}

// endedByKill reports whether a process ended as [killGroup] ends it.
func endedByKill(state *os.ProcessState) bool { return state.ExitCode() == killedExitCode }

func forwardSuspension(*os.Process) (stop func()) { return func() {} }

//go:build unix

package judge

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runInGroup runs a command in a process group of its own, and kills what is then left of the group.
func runInGroup(command *exec.Cmd) error {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	// A group of its own is out of reach of the terminal's hang-up. The kernel takes a thread for the parent.
	killWithParent(command.SysProcAttr)
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	if err := command.Start(); err != nil {
		return err
	}
	defer command.Cancel() // It fails if the group is empty.
	return command.Wait()
}

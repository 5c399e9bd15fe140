//go:build unix

package judge

import (
	"os/exec"
	"syscall"
)

// runInGroup runs a command in a process group of its own, and kills what is then left of the group.
func runInGroup(command *exec.Cmd) error {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	if err := command.Start(); err != nil {
		return err
	}
	defer command.Cancel() // It fails if the group is empty.
	return command.Wait()
}

//go:build !unix

package judge

import "os/exec"

// runInGroup only runs the command, since there are no process groups to kill here.
func runInGroup(command *exec.Cmd) error { return command.Run() }

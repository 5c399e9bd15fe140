//go:build unix

package textfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// isOthersTerminal reports whether a file is this process's terminal while another group of processes, the
// host's, is in its foreground. The system stops a process that reads it then.
func isOthersTerminal(file *os.File) bool {
	foreground, err := unix.IoctlGetInt(int(file.Fd()), unix.TIOCGPGRP)
	if err != nil {
		return false
	}
	own, err := unix.Getpgid(0)
	return err == nil && foreground != own
}

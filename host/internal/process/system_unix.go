//go:build unix

package process

import (
	"os"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// maxSocketParent leaves room for go-plugin's two random names within the 104 bytes of a socket's path.
const maxSocketParent = 60

// socketParent returns the folder in which a plugin's private folder is made.
func socketParent() string {
	preferred := os.TempDir()
	fitsHandshake := !strings.ContainsAny(preferred, "|\n")
	if len(preferred) <= maxSocketParent && fitsHandshake && unix.Access(preferred, unix.W_OK|unix.X_OK) == nil {
		return preferred
	}
	return "/tmp"
}

// processAttributes gives the plugin a process group of its own. Ctrl-C then reaches only the host, which ends
// the run in order, and one signal ends all that the plugin has started.
func processAttributes(spec Spec) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setpgid: true}
	if !spec.EndsWithHost {
		terminateWithParent(attributes)
	}
	return attributes
}

func signalGroup(leader *os.Process, signal syscall.Signal) {
	_ = syscall.Kill(-leader.Pid, signal) // This fails if the group is already empty.
}

func killGroup(leader *os.Process) { signalGroup(leader, syscall.SIGKILL) }

// endedByKill reports whether a process ended as [killGroup] ends it.
func endedByKill(state *os.ProcessState) bool {
	return state.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL
}

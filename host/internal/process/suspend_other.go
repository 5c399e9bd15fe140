//go:build unix && !linux

package process

import "syscall"

// newSuspender returns a function that does to this process what SIGTSTP would have done. Package signal
// cannot give that signal its default back, so SIGTTIN stands in: the kernel treats the two alike.
func newSuspender() (suspend func()) {
	return func() { _ = syscall.Kill(syscall.Getpid(), syscall.SIGTTIN) } // A process may always signal itself.
}

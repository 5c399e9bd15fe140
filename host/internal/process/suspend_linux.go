package process

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// signalAction has room for the kernel's struct sigaction, whose layout does not matter here.
type signalAction [8]uint64

// newSuspender returns a function that does to this process what SIGTSTP would have done, and returns when
// the process goes on. It must be called before anything listens for that signal.
//
// Package signal cannot give SIGTSTP its inherited action back, so the kernel is asked directly.
func newSuspender() (suspend func()) {
	inherited := swapStopAction(nil)
	return func() {
		// A signal to the calling thread takes effect before the call returns.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		listening := swapStopAction(inherited)
		_ = unix.Tgkill(unix.Getpid(), unix.Gettid(), unix.SIGTSTP) // A thread may always signal itself.
		swapStopAction(listening)
	}
}

// swapStopAction returns the action for SIGTSTP, and replaces it unless next is nil.
func swapStopAction(next *signalAction) *signalAction {
	const signalSetBytes = 8
	previous := new(signalAction)
	_, _, _ = unix.RawSyscall6(unix.SYS_RT_SIGACTION, uintptr(unix.SIGTSTP),
		uintptr(unsafe.Pointer(next)), uintptr(unsafe.Pointer(previous)), signalSetBytes, 0, 0) // Only bad arguments fail.
	return previous
}

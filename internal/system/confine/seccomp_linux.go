//go:build amd64 || arm64

package confine

import (
	"fmt"
	"runtime"
	"unsafe"

	"golang.org/x/net/bpf"
	"golang.org/x/sys/unix"
)

// plainCalls are allowed with any arguments. They work on the process itself, and on the streams that it has.
var plainCalls = []uint32{
	unix.SYS_READ, unix.SYS_READV, unix.SYS_PREAD64, unix.SYS_WRITE, unix.SYS_WRITEV, unix.SYS_LSEEK, unix.SYS_FSTAT,
	unix.SYS_CLOSE, unix.SYS_SHUTDOWN, unix.SYS_EPOLL_CTL, unix.SYS_EPOLL_PWAIT,

	unix.SYS_MMAP, unix.SYS_MUNMAP, unix.SYS_MPROTECT, unix.SYS_MADVISE, unix.SYS_MREMAP, unix.SYS_BRK,

	unix.SYS_FUTEX, unix.SYS_SCHED_YIELD, unix.SYS_SCHED_GETAFFINITY, unix.SYS_SET_ROBUST_LIST, unix.SYS_RSEQ,
	unix.SYS_GETPID, unix.SYS_GETTID, unix.SYS_EXIT, unix.SYS_EXIT_GROUP,

	unix.SYS_RT_SIGACTION, unix.SYS_RT_SIGPROCMASK, unix.SYS_RT_SIGRETURN, unix.SYS_SIGALTSTACK, unix.SYS_RESTART_SYSCALL,

	unix.SYS_NANOSLEEP, unix.SYS_CLOCK_NANOSLEEP, unix.SYS_CLOCK_GETTIME, unix.SYS_GETTIMEOFDAY, unix.SYS_GETRANDOM,
}

// folderCalls find the includes. The last one lets [Seal] take them away.
var folderCalls = []uint32{unix.SYS_NEWFSTATAT, unix.SYS_READLINKAT, unix.SYS_GETDENTS64, unix.SYS_GETCWD, unix.SYS_SECCOMP}

// The layout of struct seccomp_data, which a filter reads.
const (
	numberOffset       = 0
	architectureOffset = 4
	argumentsOffset    = 16 // Each has 8 bytes, the lower half first. The kernel ignores the upper half of those that we test.
)

// filter is a seccomp program. Between its rules, the accumulator holds the number of the call.
type filter []bpf.Instruction

func newFilter(mayRead bool) filter {
	architecture := uint32(unix.AUDIT_ARCH_X86_64)
	if runtime.GOARCH == "arm64" {
		architecture = unix.AUDIT_ARCH_AARCH64
	}
	f := filter{
		bpf.LoadAbsolute{Off: architectureOffset, Size: 4}, // Under another, the numbers mean other calls.
		bpf.JumpIf{Cond: bpf.JumpEqual, Val: architecture, SkipTrue: 1},
		bpf.RetConstant{Val: unix.SECCOMP_RET_KILL_PROCESS},
		bpf.LoadAbsolute{Off: numberOffset, Size: 4},
	}
	f.allow(plainCalls)
	if mayRead {
		f.allow(folderCalls)
		f.allowIf(unix.SYS_OPENAT, 2, unix.O_ACCMODE|unix.O_CREAT|unix.O_TRUNC, unix.O_RDONLY)
	}

	// Threads, but no processes. The flags of clone3 are out of a filter's sight, and without it the C library uses clone.
	f.allowIf(unix.SYS_CLONE, 0, unix.CLONE_THREAD, unix.CLONE_THREAD)
	f.answer(unix.SYS_CLONE3, failure(unix.ENOSYS))

	// Signals only to itself, which is how Go preempts and how it dies. Other commands of fcntl can signal too.
	const wholeValue = ^uint32(0)
	f.allowIf(unix.SYS_TGKILL, 0, wholeValue, uint32(unix.Getpid()))
	f.allowIf(unix.SYS_KILL, 0, wholeValue, uint32(unix.Getpid()))
	f.allowIf(unix.SYS_FCNTL, 1, wholeValue, unix.F_GETFD, unix.F_SETFD, unix.F_GETFL, unix.F_SETFL)

	// gRPC keeps listening, and any other error would end it.
	f.answer(unix.SYS_ACCEPT4, failure(unix.EAGAIN))
	return append(f, failure(unix.EPERM))
}

func allowance() bpf.RetConstant { return bpf.RetConstant{Val: unix.SECCOMP_RET_ALLOW} }

func failure(errno unix.Errno) bpf.RetConstant {
	return bpf.RetConstant{Val: unix.SECCOMP_RET_ERRNO | uint32(errno)}
}

// answer ends the filter for one call with these instructions, which must return.
func (f *filter) answer(call uint32, body ...bpf.Instruction) {
	*f = append(append(*f, bpf.JumpIf{Cond: bpf.JumpEqual, Val: call, SkipFalse: uint8(len(body))}), body...)
}

func (f *filter) allow(calls []uint32) {
	for _, call := range calls {
		f.answer(call, allowance())
	}
}

// allowIf allows a call if the masked bits of an argument, counted from 0, have one of the values.
func (f *filter) allowIf(call, argument, mask uint32, values ...uint32) {
	body := filter{bpf.LoadAbsolute{Off: argumentsOffset + 8*argument, Size: 4}, bpf.ALUOpConstant{Op: bpf.ALUOpAnd, Val: mask}}
	body.allow(values)
	f.answer(call, append(body, failure(unix.EPERM))...)
}

func hasSeccomp() bool {
	action := uint32(unix.SECCOMP_RET_KILL_PROCESS)
	_, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_GET_ACTION_AVAIL, 0, uintptr(unsafe.Pointer(&action)))
	return errno == 0
}

// restrictCalls adds a filter to all threads.
func restrictCalls(mayRead bool) error {
	assembled, err := bpf.Assemble(newFilter(mayRead))
	if err != nil {
		return err
	}
	code := make([]unix.SockFilter, len(assembled))
	for i, raw := range assembled {
		code[i] = unix.SockFilter{Code: raw.Op, Jt: raw.Jt, Jf: raw.Jf, K: raw.K}
	}
	program := unix.SockFprog{Len: uint16(len(code)), Filter: &code[0]}

	// The kernel wants no_new_privs of the calling thread, and copies it to the others with the filter.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	_ = unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) // An earlier filter denies this, and has set it.
	thread, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, unix.SECCOMP_FILTER_FLAG_TSYNC, uintptr(unsafe.Pointer(&program)))
	switch {
	case errno != 0:
		return errno
	case thread != 0:
		return fmt.Errorf("thread %d has a filter of its own", thread)
	}
	return nil
}

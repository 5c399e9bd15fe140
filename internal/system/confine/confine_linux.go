package confine

import (
	"fmt"
	"os"
	"runtime"
	"strconv"

	"github.com/landlock-lsm/go-landlock/landlock"
	ll "github.com/landlock-lsm/go-landlock/landlock/syscall"
	"golang.org/x/sys/unix"
)

// Available returns the means that this kernel offers.
func Available() []string {
	var means []string
	if hasLandlock() {
		means = append(means, Landlock)
	}
	if hasSeccomp() {
		means = append(means, Seccomp)
	}
	return append(means, MemoryLimit, EmptyEnvironment)
}

// Process confines this process, and returns the means that hold. It can then read only below the folder, or
// nowhere if that is empty, and grow by only so many bytes. The streams that it has opened stay usable.
func Process(folder string, memoryBytes int64) []string {
	closeInherited()
	isEmpty := clearEnvironment()
	isLimited := limitMemory(memoryBytes) == nil // It reads from /proc, so it comes before Landlock.

	var means []string
	if hasLandlock() && restrictFiles(folder) == nil {
		means = append(means, Landlock)
	}
	if hasSeccomp() && restrictCalls(folder != "") == nil {
		means = append(means, Seccomp)
	}
	if isLimited {
		means = append(means, MemoryLimit)
	}
	if isEmpty {
		means = append(means, EmptyEnvironment)
	}
	return means
}

// Seal takes from a confined process its folder too, once the includes have been read. Either means is enough. A
// process that its filter has sealed already finds neither.
func Seal() {
	isSealed := hasSeccomp() && restrictCalls(false) == nil
	if !isSealed && hasLandlock() {
		_ = restrictFiles("") // The folder then stays as readable as it was while compiling.
	}
}

func hasLandlock() bool {
	version, err := ll.LandlockGetABIVersion()
	return err == nil && version >= 1
}

// restrictFiles also denies TCP and signals where Landlock can, as a second line behind the filter.
func restrictFiles(folder string) error {
	var rules []landlock.Rule
	if folder != "" {
		rules = append(rules, landlock.PathAccess(ll.AccessFSReadFile|ll.AccessFSReadDir, folder).IgnoreIfMissing())
	}
	return landlock.V7.BestEffort().Restrict(rules...)
}

// closeInherited closes the files that whoever started esorun has left open, other than the standard streams.
// They are those that would pass an exec: Go opens none that way.
func closeInherited() {
	entries, _ := os.ReadDir("/proc/self/fd") // Without /proc, the memory limit is reported as missing.
	for _, entry := range entries {
		fd, _ := strconv.Atoi(entry.Name())
		if flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0); fd > unix.Stderr && err == nil && flags&unix.FD_CLOEXEC == 0 {
			_ = unix.Close(fd) // It is closed even if this fails.
		}
	}
}

// limitMemory bounds the address space. RLIMIT_DATA would be closer to what is used, but the kernel does not apply
// it to memory that replaces a reservation, which is how Go's heap grows.
func limitMemory(bytes int64) error {
	statm, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return err
	}
	var pages uint64
	if _, err := fmt.Sscan(string(statm), &pages); err != nil {
		return err
	}
	var limit unix.Rlimit
	if err := unix.Getrlimit(unix.RLIMIT_AS, &limit); err != nil {
		return err
	}
	bound := min(limit.Cur, pages*uint64(os.Getpagesize())+uint64(bytes)+threadStackBytes())
	return unix.Setrlimit(unix.RLIMIT_AS, &unix.Rlimit{Cur: bound, Max: bound})
}

// threadStackBytes is the address space for the threads that Go may yet start. In a binary that is linked with
// the C library, each reserves as much as the stack's limit, and hardly uses any.
func threadStackBytes() uint64 {
	const spareThreads, usualStack = 8, 8 << 20
	var stack unix.Rlimit
	if err := unix.Getrlimit(unix.RLIMIT_STACK, &stack); err != nil || stack.Cur == unix.RLIM_INFINITY {
		stack.Cur = usualStack
	}
	return uint64(runtime.GOMAXPROCS(0)+spareThreads) * stack.Cur
}

package hugepage

import "syscall"

// madvCollapse needs Linux 6.1. Older ones refuse it, which does no harm.
const madvCollapse = 25

func prefer(start, length uintptr) { advise(start, length, syscall.MADV_HUGEPAGE) }

// collapse replaces the small pages that have already been touched.
func collapse(start, length uintptr) { advise(start, length, madvCollapse) }

func advise(start, length, advice uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, length, advice)
}

//go:build !linux

package hugepage

func prefer(_, _ uintptr)   {}
func collapse(_, _ uintptr) {}

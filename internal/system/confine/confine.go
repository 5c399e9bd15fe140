// Package confine makes a plugin's process give up what a stranger's program must not reach, so that a fault in
// a language or in its machine code stays inside that process. docs/sandbox.md is the manual.
//
// Only Linux has the means. Each is applied to all threads, for good, and where the kernel lacks one the others
// still hold. Landlock decides which files can be opened, since a seccomp filter cannot see a path. The filter
// decides all else, by a list of the system calls that are allowed.
package confine

import (
	"slices"
	"strings"
)

// The means of confinement, as the protocol and the reports name them.
const (
	Landlock         = "landlock"
	Seccomp          = "seccomp"
	MemoryLimit      = "memory-limit"
	EmptyEnvironment = "empty-environment"
)

// Missing returns the means that are not among those given.
func Missing(means []string) []string {
	all := []string{Landlock, Seccomp, MemoryLimit, EmptyEnvironment}
	return slices.DeleteFunc(all, func(m string) bool { return slices.Contains(means, m) })
}

// Describe lists means for a reader, with those that are missing.
func Describe(means []string) string {
	missing := Missing(means)
	switch {
	case len(means) == 0:
		return "none"
	case len(missing) == 0:
		return strings.Join(means, ", ")
	}
	return strings.Join(means, ", ") + "; no " + strings.Join(missing, " or ")
}

//go:build !amd64 && !arm64

package confine

import "errors"

// The filter lists the system calls of x86-64 and arm64 only.

func hasSeccomp() bool { return false }

func restrictCalls(bool) error { return errors.ErrUnsupported }

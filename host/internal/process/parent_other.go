//go:build unix && !linux

package process

import "syscall"

// terminateWithParent does nothing here: a plugin has only its standard input to go by.
func terminateWithParent(*syscall.SysProcAttr) {}

//go:build unix && !linux

package judge

import "syscall"

// killWithParent does nothing here, so a checker may outlast a judge that is killed.
func killWithParent(*syscall.SysProcAttr) {}

package process

import "syscall"

// terminateWithParent has the kernel end a plugin that may not watch its standard input. Ours do without,
// since the signal could strike before they are ready to clean up.
func terminateWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGTERM }

package testenv

import "syscall"

// endWithParent covers a test process that panics or times out, and so runs no clean-ups.
func endWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGTERM }

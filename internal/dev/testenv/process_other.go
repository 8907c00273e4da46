//go:build !linux

package testenv

import "syscall"

// endWithParent has no equivalent outside Linux.
func endWithParent(*syscall.SysProcAttr) {}

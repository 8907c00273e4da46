package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"time"
	"unsafe"
)

// Linux's requests to unlock a new terminal, and for its number.
const (
	unlockTerminal = 0x40045431
	terminalNumber = 0x80045430
)

// runOnTerminal runs a command as a person would, since only they are shown its progress.
// It returns the longest time for which the command had nothing to say.
func runOnTerminal(command *exec.Cmd) (silence time.Duration, err error) {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		return 0, err
	}
	defer screen.Close()
	var number uint32
	for _, request := range []uintptr{unlockTerminal, terminalNumber} {
		if _, _, failure := syscall.Syscall(syscall.SYS_IOCTL, screen.Fd(), request, uintptr(unsafe.Pointer(&number))); failure != 0 {
			return 0, fmt.Errorf("opening a terminal: %w", failure)
		}
	}
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		return 0, err
	}
	command.Stdout, command.Stderr = terminal, terminal
	if err := errors.Join(command.Start(), terminal.Close()); err != nil {
		return 0, err
	}
	var output bytes.Buffer
	buffer := make([]byte, 4096)
	// Reading fails once the command has ended.
	for err == nil {
		began := time.Now()
		var n int
		n, err = screen.Read(buffer)
		silence = max(silence, time.Since(began))
		output.Write(buffer[:n])
	}
	if err := command.Wait(); err != nil {
		return 0, fmt.Errorf("%w\n%s", err, &output)
	}
	return silence, nil
}

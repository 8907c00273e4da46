package testenv

import (
	"bytes"
	"io"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// Process is a running program whose output is collected.
type Process struct {
	t      testing.TB
	cmd    *exec.Cmd
	exited chan struct{}

	stdout, stderr, both transcript
}

// Result is what a program left when it ended. Code is -1 if a signal ended it.
type Result struct {
	Code           int
	Stdout, Stderr string
}

// Run runs a program to its end.
func Run(t testing.TB, cmd *exec.Cmd) Result {
	t.Helper()
	return Start(t, cmd).Wait()
}

// Start starts a program in a process group of its own. When the test ends the
// program gets SIGTERM; its output is logged if the test failed, and a data
// race that it reported fails the test.
func Start(t testing.TB, cmd *exec.Cmd) *Process {
	t.Helper()
	p := &Process{t: t, cmd: cmd, exited: make(chan struct{})}
	cmd.Stdout = io.MultiWriter(&p.stdout, &p.both)
	cmd.Stderr = io.MultiWriter(&p.stderr, &p.both)
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Setpgid = true
	endWithParent(cmd.SysProcAttr)
	// The test's context ends before its clean-ups, which may still need the program.
	cmd.Cancel = nil
	if err := cmd.Start(); err != nil {
		t.Fatalf("start %s: %v", cmd, err)
	}
	go func() {
		_ = cmd.Wait() // Wait reports the exit code.
		close(p.exited)
	}()
	t.Cleanup(p.end)
	return p
}

func (p *Process) end() {
	p.Signal(syscall.SIGTERM)
	select {
	case <-p.exited:
	case <-time.After(Patience):
		p.t.Errorf("%s ignored SIGTERM", p.cmd)
		p.Signal(syscall.SIGKILL)
	}
	if strings.Contains(p.Output(), "WARNING: DATA RACE") {
		p.t.Errorf("%s has a data race", p.cmd)
	}
	if strings.Contains(p.Output(), illegalMove) {
		p.t.Errorf("in %s, %s", p.cmd, illegalMove)
	}
	if p.t.Failed() {
		p.t.Logf("output of %s:\n%s", p.cmd, p.Output())
	}
}

// WaitFor waits for a line of output, old or new, that matches pattern, and
// returns the match and its groups. It fails at once if the program has ended.
func (p *Process) WaitFor(pattern string) []string {
	p.t.Helper()
	return p.WaitForNth(1, pattern)
}

// WaitForNth is WaitFor for the nth matching line, counted from 1.
func (p *Process) WaitForNth(n int, pattern string) []string {
	p.t.Helper()
	re := regexp.MustCompile(pattern)
	var match []string
	read := 0
	Eventually(p.t, "a line matches "+pattern, func() bool {
		p.t.Helper()
		ended := p.ended()
		for line := range strings.Lines(p.both.from(read)) {
			if !ended && !strings.HasSuffix(line, "\n") {
				break // A pattern could match half of a line.
			}
			read += len(line)
			match = re.FindStringSubmatch(strings.TrimSuffix(line, "\n"))
			if match != nil {
				n--
				if n == 0 {
					return true
				}
			}
		}
		if ended {
			p.t.Fatalf("%s ended (%s) before a line matched %s", p.cmd, p.cmd.ProcessState, pattern)
		}
		return false
	})
	return match
}

// Signal signals the program's process group, as a terminal does for Ctrl-C.
func (p *Process) Signal(signal syscall.Signal) {
	if !p.ended() {
		_ = syscall.Kill(-p.cmd.Process.Pid, signal) // It may have just ended.
	}
}

// Wait waits for the program to end.
func (p *Process) Wait() Result {
	p.t.Helper()
	Eventually(p.t, p.cmd.String()+" ends", p.ended)
	return Result{p.cmd.ProcessState.ExitCode(), p.stdout.from(0), p.stderr.from(0)}
}

// Output returns standard output and error so far, interleaved.
func (p *Process) Output() string { return p.both.from(0) }

func (p *Process) ended() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (s *transcript) Write(b []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.Write(b)
}

func (s *transcript) from(offset int) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.text.Bytes()[offset:])
}

package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestACommandIsGivenATerminal(t *testing.T) {
	if _, err := runOnTerminal(exec.Command("sh", "-c", "test -t 2")); err != nil {
		t.Error(err)
	}
	if _, err := runOnTerminal(exec.Command("sh", "-c", "echo refused >&2; exit 1")); err == nil || !strings.Contains(err.Error(), "refused") {
		t.Errorf("a failure gave %v", err)
	}
}

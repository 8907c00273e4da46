package testenv

import (
	"io"
	"log/slog"
	"strings"
	"testing"
)

// illegalMove is what the engine logs when a session leaves its table of states.
const illegalMove = "a session made an illegal move"

// Logger returns a logger that writes to out, and fails the test if the engine reports an illegal move.
func Logger(t testing.TB, out io.Writer) *slog.Logger {
	return slog.New(slog.NewTextHandler(checkedLog{t, out}, nil))
}

type checkedLog struct {
	t   testing.TB
	out io.Writer
}

func (l checkedLog) Write(line []byte) (int, error) {
	if strings.Contains(string(line), illegalMove) {
		l.t.Errorf("%s", line)
	}
	return l.out.Write(line)
}

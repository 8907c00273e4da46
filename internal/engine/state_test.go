package engine

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
)

func TestTheDocsListEveryStateAndMove(t *testing.T) {
	page, err := os.ReadFile("../../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "## A session's states")
	section, _, _ = strings.Cut(section, "\n## ")
	var got, want []string
	for _, row := range regexp.MustCompile("(?m)^\\| (`.*) \\|.*\\|(.*)\\|$").FindAllStringSubmatch(section, -1) {
		got = append(got, strings.NewReplacer("`", "", ",", "").Replace(row[1]+" ["+strings.TrimSpace(row[2])+"]"))
	}
	for _, row := range states {
		want = append(want, fmt.Sprintf("%s %v", row.name, row.next))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the docs have\n%s\nand the code has\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// failures counts what would have failed a test.
type failures struct {
	testing.TB
	count int
}

func (f *failures) Errorf(string, ...any) { f.count++ }

func TestAnIllegalMoveFailsATest(t *testing.T) {
	failed := &failures{TB: t}
	s := &session{engine: &Engine{log: testenv.Logger(failed, io.Discard)}}
	for _, move := range []struct {
		to       state
		failures int
	}{{awaitingInput, 0}, {ending, 0}, {running, 1}} {
		s.moveTo(move.to)
		if failed.count != move.failures {
			t.Fatalf("%d failures after the move to %s", failed.count, move.to)
		}
	}
}

func TestACopyKeepsTheEncodingOfRelease1(t *testing.T) {
	for number, want := range map[int]state{1: awaitingInput, 2: awaitingAck, 4: awaitingEffect} {
		saved, err := readCopy(fmt.Appendf(nil, `{"Record": {"Trail": "AQ=="}, "Born": 7, "Awaiting": %d, "Dial": 2}`, number))
		if err != nil || saved.Awaiting != want || saved.Born != 7 || saved.Dial != dialActed || len(saved.Record.Actions) != 1 {
			t.Fatalf("read %+v, %v", saved, err)
		}
		written, err := json.Marshal(saved)
		if err != nil || !strings.Contains(string(written), fmt.Sprintf(`"Awaiting":%d,`, number)) {
			t.Errorf("wrote %s, %v", written, err)
		}
	}
}

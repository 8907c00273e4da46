package testenv

import (
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestDatabasesAreSeparateAndDropped(t *testing.T) {
	t.Parallel()
	var dropped string
	t.Run("two at once", func(t *testing.T) {
		dropped = Database(t)
		for _, db := range []string{dropped, Database(t)} {
			if err := execute(db, "create table once (id int)"); err != nil {
				t.Error(err)
			}
		}
	})
	if err := execute(dropped); err == nil || !strings.Contains(err.Error(), "does not exist") {
		t.Errorf("connecting after the test: %v", err)
	}
}

func TestPostgreSQLEndsWithAKilledTestProcess(t *testing.T) {
	t.Parallel()
	if os.Getenv("TESTENV_CHILD") != "" {
		t.Log("database at", Database(t))
		Eventually(t, "this process is killed", func() bool { return false })
	}
	cmd := exec.Command(os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), "TESTENV_CHILD=1")
	child := Start(t, cmd)
	address, err := url.Parse(child.WaitFor(`database at (\S+)`)[1])
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.Open(address.Query().Get("host"))
	if err != nil {
		t.Fatal(err)
	}
	defer data.Close()
	// PostgreSQL's processes hold a lock on their directory.
	stopped := func() bool { return syscall.Flock(int(data.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil }
	if stopped() {
		t.Fatal("PostgreSQL is not running")
	}

	child.Signal(syscall.SIGKILL)
	child.Wait()
	Eventually(t, "PostgreSQL is gone", stopped)
	if _, err := os.Stat(filepath.Dir(data.Name())); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the scratch folder remains: %v", err)
	}
}

func TestNodePeer(t *testing.T) {
	t.Parallel()
	peer := Start(t, Node(t, "testdata/peer.js", "one", "two"))
	if got := peer.WaitForNth(2, `^(\w+): function function$`)[1]; got != "two" {
		t.Errorf("second line begins %q", got)
	}
	peer.Signal(syscall.SIGINT)
	want := Result{3, "one: function function\ntwo: function function\n", "interrupted\n"}
	if got := peer.Wait(); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

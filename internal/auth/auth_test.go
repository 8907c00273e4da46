package auth

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func TestPasswords(t *testing.T) {
	hash := HashPassword("caf\u00e9 au lait")
	for password, want := range map[string]bool{
		"caf\u00e9 au lait": true, "cafe\u0301 au lait": true, "cafe au lait": false, "": false,
	} {
		if got := CheckPassword(hash, password); got != want {
			t.Errorf("CheckPassword(%q) = %v", password, got)
		}
	}
	if CheckPassword("", "") {
		t.Error("an empty hash matched")
	}
	if hash == HashPassword("caf\u00e9 au lait") {
		t.Error("hashes are not salted")
	}
}

func TestPermissions(t *testing.T) {
	for _, c := range []struct {
		role Role
		need Permission
		want bool
	}{
		{"", Public, true}, {"", SignedIn, false}, {Marketer, EditMenus, true}, {Marketer, SeeNumbers, false},
		{Operator, ViewCharges, false}, {Finance, ManageNetwork, false}, {Admin, Administer, true}, {Admin, "", false},
	} {
		if got := (Actor{Role: c.role}).Can(c.need); got != c.want {
			t.Errorf("%q can %q = %v", c.role, c.need, got)
		}
	}
}

func TestBoxOpensOnlyForItsKeyAndOwner(t *testing.T) {
	box, _ := NewBox(strings.Repeat("a", 32))
	other, _ := NewBox(strings.Repeat("b", 32))
	sealed := box.Seal("north", "secret")
	if got, err := box.Open("north", sealed); got != "secret" || err != nil {
		t.Errorf("Open = %q, %v", got, err)
	}
	if _, err := box.Open("south", sealed); !errors.Is(err, ErrWrongKey) {
		t.Errorf("another owner: %v", err)
	}
	if _, err := other.Open("north", sealed); !errors.Is(err, ErrWrongKey) {
		t.Errorf("another key: %v", err)
	}
	if _, err := NewBox("short"); err == nil {
		t.Error("a short key was accepted")
	}
}

func TestCommandsThatStartTogetherShareOneKey(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	keys := make([]string, 8)
	var wg sync.WaitGroup
	for i := range keys {
		wg.Go(func() { keys[i], _ = StoredKey(dir) })
	}
	wg.Wait()
	for _, key := range keys {
		if key != keys[0] || len(key) < minSecretKey {
			t.Fatalf("keys = %q", keys)
		}
	}
	if info, err := os.Stat(filepath.Join(dir, "secret-key")); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the key's file: %v, %v", info, err)
	}
}

package testenv

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// programs maps the name of each stand-in to its shell script.
type programs map[string]string

// packaged is what Debian 12 has for the tests.
var packaged = programs{
	"gcc": "", "node": "echo v18.20.4", "npm": "", "chromium": "", "tshark": "", "redis-server": "",
	"initdb": "", "postgres": "echo 'postgres (PostgreSQL) 15.18'",
}

// aptGet notes its arguments. To install, it puts every packaged program on the PATH.
const aptGet = `echo "apt-get $*" >>"$MACHINE/calls"
case "$*" in *install*) cp "$MACHINE"/packaged/* "$MACHINE/bin"; : >"$MACHINE/fonts";; esac`

var (
	debian    = programs{"apt-get": aptGet, "dpkg-query": `test -e "$MACHINE/fonts" && echo installed`}
	withFonts = programs{"dpkg-query": "echo installed"}
	asRoot    = programs{"id": "echo 0"}
	withSudo  = programs{"sudo": `echo sudo >>"$MACHINE/calls"; shift; exec "$@"`}
)

// makeTest runs `make test` with a PATH of stand-ins, of which later sets replace
// earlier ones. It returns the calls of apt-get, sudo and go.
func makeTest(t *testing.T, sets ...programs) (result Result, calls string) {
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	machine := t.TempDir()
	onPath := programs{"id": "echo 1000", "go": `echo "go $*" >>"$MACHINE/calls"`}
	for _, set := range sets {
		maps.Copy(onPath, set)
	}
	for folder, set := range map[string]programs{"bin": onPath, "packaged": packaged} {
		must(os.Mkdir(filepath.Join(machine, folder), 0o755))
		for name, script := range set {
			must(os.WriteFile(filepath.Join(machine, folder, name), []byte("#!/bin/sh\n"+script+"\n"), 0o755))
		}
	}
	for _, name := range []string{"bash", "env", "cp", "true", "make"} {
		program, err := exec.LookPath(name)
		must(err)
		must(os.Symlink(program, filepath.Join(machine, "bin", name)))
	}
	must(os.WriteFile(filepath.Join(machine, "calls"), nil, 0o600))

	cmd := exec.Command("make", "--directory", Root(t), "--assume-old", "npm", "test")
	cmd.Env = []string{"PATH=" + filepath.Join(machine, "bin"), "MACHINE=" + machine, "STARHASH_TEST_POSTGRESQL_DIRS="}
	result = Run(t, cmd)
	text, err := os.ReadFile(filepath.Join(machine, "calls"))
	must(err)
	return result, string(text)
}

func TestMakeTestInstallsWhatDebianLacks(t *testing.T) {
	const everything = "build-essential nodejs npm postgresql redis-server chromium tshark fonts-liberation fonts-noto-core"
	for name, c := range map[string]struct {
		machine  []programs
		installs string
		sudo     bool
	}{
		"as root":           {[]programs{debian, asRoot, withSudo}, everything, false},
		"with sudo":         {[]programs{debian, withSudo}, everything, true},
		"only what it must": {[]programs{debian, asRoot, packaged, withFonts, {"gcc": "exit 1"}}, "build-essential", false},
	} {
		t.Run(name, func(t *testing.T) {
			result, calls := makeTest(t, c.machine...)
			installedThenTested := strings.Contains(calls, "install --no-install-recommends "+c.installs+"\ngo test")
			if result.Code != 0 || !installedThenTested || strings.Contains(calls, "sudo") != c.sudo {
				t.Errorf("%+v after these calls:\n%s", result, calls)
			}
		})
	}
}

func TestMakeTestNeedsNoRootWhenAllIsThere(t *testing.T) {
	for name, machine := range map[string][]programs{
		"Debian":         {packaged, debian, withFonts, withSudo},
		"another system": {packaged},
	} {
		t.Run(name, func(t *testing.T) {
			if result, calls := makeTest(t, machine...); result.Code != 0 || !strings.HasPrefix(calls, "go test") {
				t.Errorf("%+v after these calls:\n%s", result, calls)
			}
		})
	}
}

func TestMakeTestSaysWhatToInstallAndFails(t *testing.T) {
	const command = "apt-get install --no-install-recommends build-essential nodejs npm postgresql redis-server chromium tshark"
	oldNode := programs{"node": "echo v16.20.2"}
	for name, c := range map[string]struct {
		machine []programs
		says    []string
	}{
		"another system":     {[]programs{asRoot}, []string{"C compiler", "Node 18", "npm", "PostgreSQL", "Redis", "Chromium", "tshark"}},
		"an old PostgreSQL":  {[]programs{packaged, {"postgres": "echo 'postgres (PostgreSQL) 13.9'"}}, []string{"15 or later"}},
		"no sudo":            {[]programs{debian}, []string{command}},
		"sudo refuses":       {[]programs{debian, {"sudo": "exit 1"}}, []string{command}},
		"apt-get fails":      {[]programs{debian, asRoot, {"apt-get": "exit 100"}}, []string{command}},
		"apt's Node too old": {[]programs{packaged, debian, withFonts, asRoot, oldNode, {"apt-get": ""}}, []string{"too old", "Node 18"}},
	} {
		t.Run(name, func(t *testing.T) {
			result, calls := makeTest(t, c.machine...)
			if result.Code == 0 || calls != "" {
				t.Errorf("%+v after these calls:\n%s", result, calls)
			}
			for _, text := range c.says {
				if !strings.Contains(result.Stderr, text) {
					t.Errorf("it does not say %q:\n%s", text, result.Stderr)
				}
			}
		})
	}
}

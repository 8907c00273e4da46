package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// These tests check what can be checked of the Docker files without an engine.

func readTop(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(Root(t), name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestComposeFileHasTheProductionShape(t *testing.T) {
	var compose struct {
		Services map[string]struct {
			Build, User    string
			Environment    map[string]string
			Ports, Volumes []string
			Healthcheck    struct{ Test []string }
		}
		Volumes map[string]any
	}
	if err := yaml.Unmarshal([]byte(readTop(t, "docker-compose.yml")), &compose); err != nil {
		t.Fatal(err)
	}
	secret, inURL := regexp.MustCompile(`PASSWORD|SECRET`), regexp.MustCompile(`://[^/@]*:[^/@]*@`)
	for _, name := range []string{"starhash", "postgres"} {
		service := compose.Services[name]
		if service.Build == "" && slices.Contains([]string{"", "0", "root"}, service.User) {
			t.Errorf("%s runs as root", name)
		}
		if len(service.Healthcheck.Test) == 0 || len(service.Volumes) == 0 {
			t.Errorf("%s lacks a health check or a volume", name)
		}
		for _, mount := range service.Volumes {
			volume, _, _ := strings.Cut(mount, ":")
			if _, ok := compose.Volumes[volume]; !ok {
				t.Errorf("%s mounts %s, which is not declared", name, volume)
			}
		}
		for _, port := range service.Ports {
			if !strings.HasPrefix(port, "127.0.0.1:") {
				t.Errorf("%s publishes %s beyond loopback", name, port)
			}
		}
		for key, value := range service.Environment {
			if inURL.MatchString(value) || secret.MatchString(key) && !regexp.MustCompile(`^\$\{\w+:\?`).MatchString(value) {
				t.Errorf("%s of %s must come from the environment, with no default", key, name)
			}
		}
	}
	app := compose.Services["starhash"]
	if !slices.Contains(app.Volumes, "starhash:"+app.Environment["STARHASH_DATA_DIR"]) {
		t.Error("the data directory is not on the volume")
	}
}

func TestImageBuildsWithItsGoAndFromItsContext(t *testing.T) {
	dockerfile := readTop(t, "Dockerfile")
	goVersion := regexp.MustCompile(`(?m)^go (\d+\.\d+)`).FindStringSubmatch(readTop(t, "go.mod"))[1]
	for _, line := range []string{`FROM golang:` + regexp.QuoteMeta(goVersion) + `-`, `USER [1-9]`, `HEALTHCHECK .*"starhash", "health"`} {
		if !regexp.MustCompile(`(?m)^` + line).MatchString(dockerfile) {
			t.Errorf("no line of the Dockerfile matches %s", line)
		}
	}

	list := exec.Command("go", "list", "-deps", "-f", "{{if and .Module .Module.Main}}{{slice .ImportPath (len .Module.Path)}}{{end}}", "./cmd/starhash")
	list.Dir = Root(t)
	packages := Run(t, list)
	if packages.Code != 0 || !strings.Contains(packages.Stdout, "/cmd/starhash") {
		t.Fatalf("go list: %+v", packages)
	}
	context := strings.Split(readTop(t, ".dockerignore"), "\n")
	for dir := range strings.FieldsSeq(packages.Stdout) {
		if top := strings.Split(dir, "/")[1]; !slices.Contains(context, "!"+top) {
			t.Errorf(".dockerignore leaves out %s, which the build needs", dir)
		}
	}
}

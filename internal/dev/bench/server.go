package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/jackc/pgx/v5"
)

const (
	login    = "app"
	password = "secret"
	starhash = "bin/starhash"
)

//go:embed menu.yaml
var menuFile string

// start runs a program until stop is called, which reports how it ended.
func start(command *exec.Cmd) (stop func() error, err error) {
	var output bytes.Buffer
	command.Stdout, command.Stderr = &output, &output
	if err := command.Start(); err != nil {
		return nil, err
	}
	return func() error {
		_ = command.Process.Signal(syscall.SIGTERM)
		err := command.Wait()
		if exit, ok := errors.AsType[*exec.ExitError](err); ok && !exit.Exited() {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s: %w\n%s", command.Path, err, &output)
		}
		return nil
	}, nil
}

// command prepares starhash on the benchmark's database.
func (b *bench) command(ctx context.Context, args ...string) *exec.Cmd {
	return exec.CommandContext(ctx, starhash, append(args, "--data-dir", b.dir, "--database-url", b.databaseURL)...)
}

// apply applies the lines of a setup file that follow its format.
func (b *bench) apply(ctx context.Context, setup string) error {
	path := filepath.Join(b.dir, "setup.yaml")
	if err := os.WriteFile(path, []byte("format: 1\n"+setup), 0o600); err != nil {
		return err
	}
	if output, err := b.command(ctx, "apply", path).CombinedOutput(); err != nil {
		return fmt.Errorf("apply: %w\n%s", err, output)
	}
	return nil
}

// install stores copies of the menu, and codes that lead to them. *123# leads to the first.
func (b *bench) install(ctx context.Context, menus, codes int) error {
	var setup strings.Builder
	setup.WriteString("rules: [{name: day, amount: '1.50', currency: KES}]\nmenus:\n")
	for i := range menus {
		name := fmt.Sprintf("bench%d", i)
		content := strings.Replace(menuFile, "name: bench", "name: "+name, 1)
		if err := os.WriteFile(filepath.Join(b.dir, name+".yaml"), []byte(content), 0o600); err != nil {
			return err
		}
		fmt.Fprintf(&setup, "  - %s.yaml\n", name)
	}
	setup.WriteString("codes:\n")
	for i := range codes {
		fmt.Fprintf(&setup, "  - {code: '*%d#', routes: [{menu: bench%d}]}\n", 123+i, i%menus)
	}
	return b.apply(ctx, setup.String())
}

// stored counts the session records and the confirmed charges.
func (b *bench) stored(ctx context.Context) (sessions, charges int, err error) {
	conn, err := pgx.Connect(ctx, b.databaseURL)
	if err != nil {
		return 0, 0, err
	}
	defer func() { _ = conn.Close(ctx) }()
	const query = "SELECT (SELECT count(*) FROM sessions WHERE outcome <> 'refused'), (SELECT count(*) FROM charges WHERE status = 'confirmed')"
	err = conn.QueryRow(ctx, query).Scan(&sessions, &charges)
	return sessions, charges, err
}

// residentMB returns the memory that a process holds on Linux, and the most that it has held.
func residentMB(pid int) (now, peak int, err error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err == nil {
		_, lines, _ := strings.Cut(string(status), "VmHWM:")
		_, err = fmt.Sscanf(lines, "%d kB\nVmRSS: %d kB", &peak, &now)
	}
	return now * 1024 / 1e6, peak * 1024 / 1e6, err
}

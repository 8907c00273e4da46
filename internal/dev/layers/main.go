// Layers checks the packages against the table in docs/architecture.md.
// `make lint` runs it from the repository's top folder.
package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

func main() {
	faults, err := run()
	if err != nil {
		fmt.Fprintln(os.Stderr, "layers:", err)
		os.Exit(2)
	}
	if len(faults) > 0 {
		fmt.Fprintln(os.Stderr, strings.Join(faults, "\n"))
		os.Exit(1)
	}
}

func run() (faults []string, err error) {
	page, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		return nil, err
	}
	list := exec.CommandContext(context.Background(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	listing, err := list.Output()
	if err != nil {
		return nil, err
	}
	table := readTable(string(page))
	return append(table.checkParts(), table.checkImports(string(listing))...), nil
}

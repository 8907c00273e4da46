// Layers checks that imports point down the table in docs/architecture.md.
// `make lint` runs it from the repository's top folder.
package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

const module = "github.com/starhash/starhash/"

func main() {
	page, err := os.ReadFile("docs/architecture.md")
	var listing []byte
	if err == nil {
		listing, err = exec.CommandContext(context.Background(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "layers:", err)
		os.Exit(2)
	}
	if faults := check(rowsOf(string(page)), string(listing)); len(faults) > 0 {
		fmt.Fprintln(os.Stderr, strings.Join(faults, "\n"))
		os.Exit(1)
	}
}

// rowsOf numbers the packages in the first column of the page's first table, from 1.
func rowsOf(page string) map[string]int {
	_, table, _ := strings.Cut(page, "|---|---|\n")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string]int{}
	for i, line := range strings.Split(table, "\n") {
		first, _, _ := strings.Cut(strings.TrimPrefix(line, "|"), "|")
		for name := range strings.SplitSeq(first, ",") {
			rows[owner(strings.Trim(name, " `"))] = i + 1
		}
	}
	return rows
}

// owner is the entry of the table that a package comes under.
func owner(path string) string {
	top, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(path, module), "internal/"), "/")
	return top
}

// check takes a line for each package: its path, then its imports.
func check(rows map[string]int, listing string) (faults []string) {
	for line := range strings.Lines(listing) {
		paths := strings.Fields(line)
		from := owner(paths[0])
		if from == "testenv" {
			continue
		}
		if rows[from] == 0 {
			faults = append(faults, fmt.Sprintf("%s is not in the table in docs/architecture.md", from))
			continue
		}
		for _, path := range paths[1:] {
			if to := owner(path); strings.HasPrefix(path, module) && to != from && rows[to] <= rows[from] {
				faults = append(faults, fmt.Sprintf("%s imports %s, which is not below it in docs/architecture.md", paths[0], to))
			}
		}
	}
	return faults
}

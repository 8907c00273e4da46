package main

import (
	"fmt"
	"slices"
	"strings"
)

const (
	module = "github.com/starhash/starhash/"
	// maxParts is the most folders that internal/ may hold.
	maxParts = 16
)

// entry is a package in the table. A path that ends in /* stands for a folder and all below it.
type entry struct {
	path string
	row  int
}

// table lists the entries from the top row down.
type table []entry

// readTable reads the first column of the page's first table.
func readTable(page string) table {
	_, rows, _ := strings.Cut(page, "|---|---|\n")
	rows, _, _ = strings.Cut(rows, "\n\n")
	var t table
	for row, line := range strings.Split(rows, "\n") {
		names, _, _ := strings.Cut(strings.TrimPrefix(line, "|"), "|")
		for name := range strings.SplitSeq(names, ",") {
			path, atRoot := strings.CutPrefix(strings.Trim(name, " `"), "/")
			if !atRoot {
				path = "internal/" + path
			}
			t = append(t, entry{path, row})
		}
	}
	return t
}

// find returns a package's own entry, or else that of a folder that holds it.
func (t table) find(path string) (entry, bool) {
	i := slices.IndexFunc(t, func(e entry) bool { return e.path == path })
	if i < 0 {
		i = slices.IndexFunc(t, func(e entry) bool {
			folder, isFolder := strings.CutSuffix(e.path, "*")
			return isFolder && strings.HasPrefix(path+"/", folder)
		})
	}
	if i < 0 {
		return entry{}, false
	}
	return t[i], true
}

// checkParts makes sure that the folders of internal/ are few, and that each has its rows together.
// With that, imports between folders point one way, as do those inside each.
func (t table) checkParts() (faults []string) {
	var parts []string
	for _, e := range t {
		path, isInternal := strings.CutPrefix(e.path, "internal/")
		part, _, _ := strings.Cut(path, "/")
		if !isInternal || len(parts) > 0 && parts[len(parts)-1] == part {
			continue
		}
		if slices.Contains(parts, part) {
			faults = append(faults, fmt.Sprintf("%s stands apart from the rest of %s in docs/architecture.md", path, part))
			continue
		}
		parts = append(parts, part)
	}
	if len(parts) > maxParts {
		faults = append(faults, fmt.Sprintf("internal/ has %d folders, and may have %d", len(parts), maxParts))
	}
	return faults
}

// checkImports takes a line for each package: its path, then its imports.
func (t table) checkImports(listing string) (faults []string) {
	for line := range strings.Lines(listing) {
		paths := strings.Fields(line)
		importer := strings.TrimPrefix(paths[0], module)
		from, listed := t.find(importer)
		if !listed {
			faults = append(faults, fmt.Sprintf("%s is not in the table in docs/architecture.md", importer))
			continue
		}
		for _, path := range paths[1:] {
			imported, ours := strings.CutPrefix(path, module)
			to, _ := t.find(imported)
			if ours && to != from && to.row <= from.row {
				faults = append(faults, fmt.Sprintf("%s imports %s, which is not below it in docs/architecture.md", importer, imported))
			}
		}
	}
	return faults
}

// Package migrations holds the schema, as goose's SQL files. A released file is never edited.
package migrations

import (
	"embed"
	"strconv"
	"strings"
)

// Files holds the migrations.
//
//go:embed *.sql
var Files embed.FS

// Latest is the number of the last migration.
func Latest() int {
	// The files are embedded, and goose would refuse a name with no number.
	files, _ := Files.ReadDir(".")
	digits, _, _ := strings.Cut(files[len(files)-1].Name(), "_")
	number, _ := strconv.Atoi(digits)
	return number
}

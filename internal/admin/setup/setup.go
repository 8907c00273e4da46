// Package setup owns the setup file: a whole installation, or part of one, as
// YAML. It reads the file and says where each thing stands in it; package admin
// applies it.
package setup

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/ussd"
)

// Format is the version of the file format.
const Format = 1

// File is a setup file.
type File struct {
	Format        int                `json:"format"`
	Timezone      string             `json:"timezone,omitempty"`
	Country       string             `json:"country,omitempty"`
	RetentionDays *int               `json:"retention_days,omitempty"`
	Unavailable   string             `json:"unavailable,omitempty"`
	Accounts      []Account          `json:"accounts,omitempty"`
	Services      []Service          `json:"services,omitempty"`
	Rules         []billing.RuleSpec `json:"rules,omitempty"`
	Tables        []Table            `json:"tables,omitempty"`
	Menus         []Menu             `json:"menus,omitempty"`
	Codes         []routing.Code     `json:"codes,omitempty"`

	path string
	root *yamlfile.Node
}

// Mistakes is the error for a file that cannot be applied: a "file:line: problem" for each fault.
type Mistakes []string

func (m Mistakes) Error() string { return strings.Join(m, "\n") }

// Err returns m as an error, or nil if it is empty.
func (m Mistakes) Err() error {
	if len(m) == 0 {
		return nil
	}
	return m
}

// Read reads a setup file and the menu files that it lists. Lookup gives the
// value of a ${NAME}.
func Read(path string, lookup func(string) (string, bool)) (*File, error) {
	f := &File{path: path}
	data, err := yamlfile.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if f.root, err = yamlfile.Parse(data); err != nil {
		mistake, _ := errors.AsType[*yamlfile.Error](err)
		return nil, f.mistakes(mistake)
	}
	environment := expander{lookup: lookup}
	f.root = environment.expand(f.root)
	mistakes := f.mistakes(append(environment.errors, yamlfile.Decode(f.root, f)...)...)
	if f.Format != Format && len(mistakes) == 0 {
		mistakes = append(mistakes, f.At(fmt.Sprintf("start the file with format: %d, the only format that this Starhash reads", Format), "format"))
	}
	for i := range f.Menus {
		mistakes = append(mistakes, f.readMenu(i, filepath.Dir(path))...)
	}
	if len(mistakes) == 0 {
		mistakes = f.repeats()
	}
	return f, mistakes.Err()
}

func (f *File) mistakes(errs ...*yamlfile.Error) (mistakes Mistakes) {
	for _, err := range errs {
		mistakes = append(mistakes, fmt.Sprintf("%s:%d: %s", f.path, max(err.Line, 1), err.Message))
	}
	return mistakes
}

// At places a message at a path of keys and list indexes in the file.
func (f *File) At(message string, path ...string) string {
	return fmt.Sprintf("%s:%d: %s", f.path, max(f.root.LineAt(path...), 1), message)
}

// repeats refuses two entries for one thing, since only the last would count.
func (f *File) repeats() (mistakes Mistakes) {
	check := func(list string, count int, name func(int) string) {
		first := map[string]int{}
		for i := range count {
			if earlier, repeated := first[name(i)]; repeated && name(i) != "" {
				message := fmt.Sprintf("%s is already listed on line %d", name(i), f.root.LineAt(list, strconv.Itoa(earlier)))
				mistakes = append(mistakes, f.At(message, list, strconv.Itoa(i)))
			}
			first[name(i)] = i
		}
	}
	for _, field := range f.root.Fields {
		if entries := field.Value.Items; field.Key != "menus" {
			check(field.Key, len(entries), func(i int) string { return cmp.Or(entries[i].Get("name"), &yamlfile.Node{}).Text })
		}
	}
	check("menus", len(f.Menus), func(i int) string { return f.Menus[i].Document.Name })
	check("codes", len(f.Codes), func(i int) string {
		if dial, err := ussd.ParseDial(f.Codes[i].Code); err == nil {
			return dial.String()
		}
		return ""
	})
	return mistakes
}

// Package translate owns a menu's round trip to a translator, as a spreadsheet.
package translate

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/diff"
)

const (
	referenceColumn = "Reference"
	maxRows         = 100_000
	maxNotes        = 20
)

var expression = regexp.MustCompile(`(?s)\{\{.*?\}\}`)

// text is one of a menu's texts, in the order of its languages.
type text []menu.Translation

// screenKey and reference tell where a row belongs, and mean nothing to a reader. The
// prefix keeps a spreadsheet from taking them for numbers.
func (t text) screenKey() string { return fmt.Sprintf("ref-%.6x", sha256.Sum256([]byte(t[0].Step))) }

func (t text) reference() string {
	return fmt.Sprintf("%s-%.3x", t.screenKey(), sha256.Sum256([]byte(t[0].Field)))
}

// part says what a text is on its screen. The type is nil for the menu's words.
func (t text) part(stepType *menu.StepType) string {
	_, rest, _ := strings.Cut(t[0].Field, ".")
	if stepType == nil {
		return strings.ReplaceAll(rest, "_", " ")
	}
	part := "Text"
	if at := stepType.KeyIndex(t[0].Field); at >= 0 {
		part = cmp.Or(stepType.Keys[at].Part, part)
	}
	entry, _, _ := strings.Cut(rest, ".")
	if index, err := strconv.Atoi(entry); err == nil {
		part += " " + strconv.Itoa(index+1)
	}
	return part
}

func textsOf(doc *menu.Document) (texts []text) {
	for chunk := range slices.Chunk(doc.Translations(), len(doc.LanguagesOrDefault())) {
		texts = append(texts, chunk)
	}
	return texts
}

func heading(code string) string { return menu.LanguageName(code) + " (" + code + ")" }

// Write gives a row for each text, in the outline's order, and a column for each language.
func Write(out io.Writer, doc *menu.Document, format sheet.Format) error {
	columns := []string{"Screen", "Part"}
	for _, code := range doc.LanguagesOrDefault() {
		columns = append(columns, heading(code))
	}
	w, err := sheet.NewWriter(out, sheet.Options{Format: format, BOM: true}, append(columns, referenceColumn)...)
	if err != nil {
		return err
	}
	defer w.Abandon()
	names := diff.Names(doc)
	texts := textsOf(doc)
	place := map[string]int{"": len(doc.Steps)}
	for i, id := range diff.Order(doc) {
		place[id] = i
	}
	slices.SortStableFunc(texts, func(a, b text) int { return place[a[0].Step] - place[b[0].Step] })
	types := map[string]*menu.StepType{}
	for _, step := range doc.Steps {
		types[step.ID] = step.Type()
	}
	for _, t := range texts {
		cells := []sheet.Cell{sheet.Text(cmp.Or(names[t[0].Step], "Built-in words")), sheet.Text(t.part(types[t[0].Step]))}
		for _, translation := range t {
			cells = append(cells, sheet.Text(translation.Value))
		}
		if err := w.Row(append(cells, sheet.Text(t.reference()))...); err != nil {
			return err
		}
	}
	return w.Close()
}

// Result is what a translator's file would change, and what a person should know about it.
type Result struct {
	Changes []menu.Translation `json:"changes"`
	Notes   []string           `json:"notes"`
}

func (r *Result) note(format string, args ...any) {
	if len(r.Notes) < maxNotes {
		r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
	} else if len(r.Notes) == maxNotes {
		r.Notes = append(r.Notes, "Further rows have such faults too.")
	}
}

// tidy also joins accents to their letters, since one that stands apart would force UCS-2.
func tidy(cell string) string {
	return norm.NFC.String(strings.TrimSpace(strings.ReplaceAll(cell, "\r\n", "\n")))
}

func expressionsIn(value string) []string {
	return slices.Compact(slices.Sorted(slices.Values(expression.FindAllString(strings.ReplaceAll(value, " ", ""), -1))))
}

// Read finds the new translations in a file that Write made. An empty cell changes nothing, and
// neither does the default language's column, which tells whether a row still means the same text.
func Read(file []byte, doc *menu.Document) (result Result, err error) {
	languages := doc.LanguagesOrDefault()
	reader, err := sheet.OpenBytes(file, sheet.ReadOptions{Columns: []string{referenceColumn, "Screen", heading(languages[0])}, Exact: true})
	if err != nil {
		return result, err
	}
	columns := make([]int, len(languages))
	for i, code := range languages {
		columns[i] = reader.Column(heading(code), code, menu.LanguageName(code))
		if columns[i] < 0 {
			result.note("The file has no column %s.", heading(code))
		}
	}
	references := reader.Column(referenceColumn)
	if references < 0 || columns[0] < 0 {
		return result, invalid.New("file", "the file needs the columns %s and %s; start from a download of this menu's texts", referenceColumn, heading(languages[0]))
	}
	if reader.EncodingGuessed {
		result.note("The file is not Unicode, and was read as Western European. Check the accents, or save it as XLSX.")
	}
	byStep := map[string][]text{}
	for _, t := range textsOf(doc) {
		byStep[t.screenKey()] = append(byStep[t.screenKey()], t)
	}
	for row, err := range reader.Rows() {
		if err != nil {
			return result, err
		}
		if row.Line > maxRows {
			return result, invalid.New("file", "a file of translations has at most %d rows", maxRows)
		}
		reference, source := tidy(row.Cell(references)), tidy(row.Cell(columns[0]))
		if t := find(byStep, reference, source); t != nil {
			result.take(t, row, columns)
		} else if reference != referenceColumn {
			result.note("Row %d is left out: the menu no longer has “%s” there.", row.Line, source)
		}
	}
	return result, nil
}

// find returns the text that a row means, also if its option has moved since.
func find(byStep map[string][]text, reference, source string) (found text) {
	for _, t := range byStep[reference[:max(strings.LastIndex(reference, "-"), 0)]] {
		if slices.Equal(strings.Fields(tidy(t[0].Value)), strings.Fields(source)) && (found == nil || t.reference() == reference) {
			found = t
		}
	}
	return found
}

func (r *Result) take(t text, row sheet.Row, columns []int) {
	for i, column := range columns {
		if i == 0 || column < 0 {
			continue
		}
		change := t[i]
		change.Value = tidy(row.Cell(column))
		if change.Value == "" || change.Value == tidy(t[i].Value) {
			continue
		}
		if !slices.Equal(expressionsIn(change.Value), expressionsIn(t[0].Value)) {
			r.note("Check row %d in %s: its parts between {{ }} differ from the original's.", row.Line, menu.LanguageName(change.Language))
		}
		r.Changes = append(r.Changes, change)
	}
}

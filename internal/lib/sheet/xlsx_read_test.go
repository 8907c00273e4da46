package sheet

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func saved(t *testing.T, book *excelize.File) []byte {
	file, err := book.WriteToBuffer()
	must(t, err)
	return file.Bytes()
}

func TestCellsGiveTrueValues(t *testing.T) {
	for _, c := range []struct {
		stored   string
		format   int
		from1904 bool
		want     Value
	}{
		{"254712345678", 11, false, Value{"254712345678", true}},
		{"2.54712345678E+11", 0, false, Value{"254712345678", true}},
		{"254700000000", 11, false, Value{"2.547E+11", true}},
		{"254700000000", 0, false, Value{"254700000000", true}},
		{"8.92540212345679E+18", 0, false, Value{"8.92540212345679E+18", true}},
		{"0.30000000000000004", 2, false, Value{"0.3", true}},
		{"1234.567", 3, false, Value{"1234.567", true}},
		{"46095", 14, false, Value{Text: "2026-03-14"}},
		{"44633", 14, true, Value{Text: "2026-03-14"}},
		{"46095.75", 14, false, Value{Text: "2026-03-14T18:00:00"}},
		{"0.75", 20, false, Value{Text: "18:00:00"}},
	} {
		book := excelize.NewFile()
		must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &c.from1904}))
		style, err := book.NewStyle(&excelize.Style{NumFmt: c.format})
		must(t, err)
		must(t, book.SetCellDefault("Sheet1", "B3", c.stored))
		must(t, book.SetCellStyle("Sheet1", "B3", "B3", style))
		r, err := OpenBytes(saved(t, book), ReadOptions{HeaderLine: NoHeader})
		must(t, err)
		equal(t, r.Preview[0].Value(1), c.want)
		equal(t, r.Preview[0].Line, 3)
	}
	equal(t, parseFormat(`[Red]#,##0.00\ "Ksh"`), numberFormat{appearance: appearance{decimals: 2}})
}

func TestSheets(t *testing.T) {
	book := excelize.NewFile()
	for _, name := range []string{"Notes", "Hidden", "List", "Opted out"} {
		_, err := book.NewSheet(name)
		must(t, err)
		if name != "Notes" {
			must(t, book.SetSheetRow(name, "A1", &[]any{"tel", "list"}))
			must(t, book.SetSheetRow(name, "A2", &[]any{711, name}))
		}
	}
	must(t, book.SetCellStr("Notes", "A1", "Read me"))
	must(t, book.SetSheetVisible("Hidden", false))
	file := saved(t, book)
	wantTable(t, file, ReadOptions{}, "tel¦list 2:711¦List")
	wantTable(t, file, ReadOptions{Sheet: "opted out"}, "tel¦list 2:711¦Opted out")
	_, err := OpenBytes(file, ReadOptions{Sheet: "x"})
	refused(t, err, "Sheet1, Notes, List, Opted out")
}

// edited replaces text in the parts of a workbook.
func edited(t *testing.T, file []byte, old, replacement string) []byte {
	in, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	must(t, err)
	parts := map[string]string{}
	for _, f := range in.File {
		r, err := f.Open()
		must(t, err)
		content, err := io.ReadAll(r)
		must(t, err)
		parts[f.Name] = strings.Replace(string(content), old, replacement, 1)
	}
	return zipped(t, parts)
}

func zipped(t *testing.T, parts map[string]string) []byte {
	var file bytes.Buffer
	out := zip.NewWriter(&file)
	for name, content := range parts {
		w, err := out.Create(name)
		must(t, err)
		_, err = io.WriteString(w, content)
		must(t, err)
	}
	must(t, out.Close())
	return file.Bytes()
}

func TestAFullSheetContinues(t *testing.T) {
	file := written(t, XLSX, Number("1"), Cell{}, Cell{}, Number("2"), Cell{}, Cell{}, Number("3"), Cell{}, Cell{})
	wantTable(t, edited(t, file, `<row r="3"`, `<row r="1048576"`), ReadOptions{Exact: true}, "text¦amount¦time 2:1 1048576:2 2:3")
}

func TestRefusedWorkbooks(t *testing.T) {
	file := written(t, XLSX, sampleCells...)
	var bomb bytes.Buffer
	out := zip.NewWriter(&bomb)
	_, err := out.CreateRaw(&zip.FileHeader{Name: "a", Method: zip.Deflate, UncompressedSize64: smallUnpacked + 1})
	must(t, err)
	must(t, out.Close())
	for words, file := range map[string][]byte{
		".ods":          zipped(t, map[string]string{"content.xml": ""}),
		"a zip archive": zipped(t, map[string]string{"list.csv": "1"}),
		"200 times":     bomb.Bytes(),
		"damaged":       file[:len(file)-30],
		"than 1 MB":     edited(t, file, "=1+1", strings.Repeat("x", maxToken+1)),
		"cell longer":   edited(t, file, "=1+1", strings.Repeat("x", MaxCellSize+1)),
		"1024 columns":  edited(t, file, `r="C2"`, `r="XFD2"`),
		"empty":         saved(t, excelize.NewFile()),
	} {
		_, err := table(file, ReadOptions{})
		refused(t, err, words)
	}
}

func BenchmarkReadMillion(b *testing.B) {
	for _, format := range []Format{CSV, XLSX} {
		b.Run(string(format), func(b *testing.B) {
			file, err := os.Create(filepath.Join(b.TempDir(), "rows"))
			must(b, err)
			defer file.Close()
			writeMillion(b, file, format)
			info, err := file.Stat()
			must(b, err)
			for b.Loop() {
				r, err := Open(file, info.Size(), ReadOptions{})
				must(b, err)
				rows := 0
				for _, err := range r.Rows() {
					if rows++; err != nil {
						b.Fatal(err)
					}
				}
				equal(b, rows, 1_000_000)
			}
		})
	}
}

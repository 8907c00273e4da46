package sheet

import (
	"archive/zip"
	"bytes"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

var (
	nairobi = time.FixedZone("EAT", 3*3600)
	moment  = time.Date(2026, 3, 4, 21, 30, 5, 0, time.UTC)
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}

// written makes a file of three columns, and of three rows a sheet.
func written(t testing.TB, format Format, cells ...Cell) []byte {
	var file bytes.Buffer
	w, err := NewWriter(&file, Options{Format: format, BOM: true, Zone: nairobi}, "text", "amount", "time")
	must(t, err)
	if e, ok := w.encoder.(*xlsxEncoder); ok {
		e.maxRows = 3
	}
	for row := range slices.Chunk(cells, 3) {
		must(t, w.Row(row...))
	}
	must(t, w.Close())
	return file.Bytes()
}

var sampleCells = []Cell{
	Text("=1+1"), Number("-12.50"), Time(moment),
	Text("254712345678"), Number("1234567890123456.78"), Time(moment),
	Text("é \"<\x01_x0041_"), Number("5"), Time(moment),
}

func TestWriteCSV(t *testing.T) {
	const at = ",2026-03-05T00:30:05+03:00\r\n"
	equal(t, string(written(t, CSV, sampleCells...)),
		"\ufefftext,amount,time\r\n'=1+1,-12.50"+at+"254712345678,1234567890123456.78"+at+"\"é \"\"<\x01_x0041_\",5"+at)
}

func TestAnotherLibraryReadsOurXLSX(t *testing.T) {
	file := written(t, XLSX, sampleCells...)
	equal(t, written(t, XLSX, sampleCells...), file)
	book, err := excelize.OpenReader(bytes.NewReader(file))
	must(t, err)
	const at = "2026-03-05 00:30:05"
	for name, want := range map[string][][]string{
		"Sheet1": {{"text", "amount", "time"}, {"=1+1", "-12.50", at}, {"254712345678", "1234567890123456.78", at}},
		"Sheet2": {{"text", "amount", "time"}, {"é \"<\x01_x0041_", "5", at}},
	} {
		rows, err := book.GetRows(name)
		must(t, err)
		// excelize displays the offset wrongly, so that is read from the format itself.
		for _, row := range rows {
			row[2], _, _ = strings.Cut(row[2], " UTC")
		}
		equal(t, rows, want)
		id, err := book.GetCellStyle(name, "C2")
		must(t, err)
		style, err := book.GetStyle(id)
		must(t, err)
		equal(t, *style.CustomNumFmt, `yyyy\-mm\-dd\ hh:mm:ss\ "UTC+03:00"`)
		panes, err := book.GetPanes(name)
		must(t, err)
		equal(t, panes.Freeze, true)
	}
}

func TestClipCountsAsExcelDoes(t *testing.T) {
	equal(t, clip(strings.Repeat("😀", 20000)), strings.Repeat("😀", 16383)+"…")
	equal(t, clip(strings.Repeat("é", excelCellSize)), strings.Repeat("é", excelCellSize))
}

func TestAFaultyFileIsNeverFinished(t *testing.T) {
	for name, spoil := range map[string]func(*Writer){
		"abandoned":  (*Writer).Abandon,
		"bad number": func(w *Writer) { _ = w.Row(Number("=1")) },
		"short row":  func(w *Writer) { _ = w.Row() },
	} {
		var file bytes.Buffer
		w, err := NewWriter(&file, Options{Format: XLSX}, "n")
		must(t, err)
		for i := range 20000 {
			must(t, w.Row(Number(strconv.Itoa(i))))
		}
		spoil(w)
		closed := w.Close()
		if _, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len())); err == nil || closed == nil {
			t.Errorf("%s: Close gave %v, opening gave %v", name, closed, err)
		}
	}
}

func writeMillion(b *testing.B, out io.Writer, format Format) {
	w, err := NewWriter(out, Options{Format: format, Zone: nairobi}, strings.Split("abcdefghijklmno", "")...)
	must(b, err)
	row := slices.Repeat([]Cell{Text("daily-news")}, 15)
	for i := range 1_000_000 {
		row[0], row[1] = Text(strconv.Itoa(i*7919)), Time(moment.Add(time.Duration(i)*time.Second))
		row[2], row[3] = Text(strconv.Itoa(254700000000+i*37)), Number("12.50")
		must(b, w.Row(row...))
	}
	must(b, w.Close())
}

func BenchmarkWriteMillion(b *testing.B) {
	for _, format := range []Format{CSV, XLSX} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				writeMillion(b, io.Discard, format)
			}
		})
	}
}

package sheet

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

// table shows a file as its header, then each row after its line.
func table(file []byte, options ReadOptions) (string, error) {
	r, err := OpenBytes(file, options)
	if err != nil {
		return "", err
	}
	text := strings.Join(r.Header, "¦")
	for row, err := range r.Rows() {
		if err != nil {
			return "", err
		}
		text += fmt.Sprintf(" %d:%s", row.Line, strings.Join(row.Cells, "¦"))
	}
	return text, nil
}

func wantTable(t *testing.T, file []byte, options ReadOptions, want string) {
	t.Helper()
	if got, err := table(file, options); got != want {
		t.Errorf("%.80q\ngot  %q, %v\nwant %q", file, got, err, want)
	}
}

func TestTextAsItComes(t *testing.T) {
	for file, want := range map[string]string{
		"tel,name\r\n0711,Ann\r\n":                               "tel¦name 2:0711¦Ann",
		"tel\tname\r0711\tAnn, B\r":                              "tel¦name 2:0711¦Ann, B",
		"tel | name\n 0711 | \"A|B\" \n\x1a":                     "tel¦name 2:0711¦A|B",
		"sep=:\ntel:name\n0711:Ann":                              "tel¦name 3:0711¦Ann",
		"0711;1,50\n0722;2,50":                                   " 1:0711¦1,50 2:0722¦2,50",
		"0711\n\n0722\n":                                         " 1:0711 3:0722",
		"0711\n0722,Ann\n0733":                                   " 1:0711 2:0722¦Ann 3:0733",
		"amount\n1,50\n2\n3,25":                                  "amount 2:1,50 3:2 4:3,25",
		"Customers, March\n\ntel\n0711\n0722":                    "tel 4:0711 5:0722",
		"Customers\n0711,Ann\n0722,Bo":                           " 2:0711¦Ann 3:0722¦Bo",
		"Bill;;\nPeriod:;2026-03;\n;;\ntel;sum;\n0711;5;\n":      "tel¦sum 5:0711¦5",
		",tel,,name\n,0711,,Ann\n,0722\n":                        "¦tel¦¦name 2:¦0711¦¦Ann 3:¦0722",
		"tel,name\nnone,Ann\n0722,Bo\ntel,name\n0733,Cy":         "tel¦name 2:none¦Ann 3:0722¦Bo 5:0733¦Cy",
		"key,en\na,\"x\r\n\"\"y\"\"\"\nb,\"Big\" Jo\nc,5\" disk": "key¦en 2:a¦x\n\"y\" 4:b¦\"Big\" Jo 5:c¦5\" disk",
		"tel,n\n=\"0711\",'+1\n0722,'tis":                        "tel¦n 2:0711¦+1 3:0722¦'tis",
		"```csv\ntel,name\n0711,A\u00a0B\n```":                   "tel¦name 3:0711¦A B",
		"tel,name\n":                                             "tel¦name",
	} {
		wantTable(t, []byte(file), ReadOptions{}, want)
	}
}

func TestHeaderOptions(t *testing.T) {
	file := []byte("Made by,Finance\nPhone No.,Name\n0711,Ann\n")
	wantTable(t, file, ReadOptions{HeaderLine: 2}, "Phone No.¦Name 3:0711¦Ann")
	wantTable(t, file, ReadOptions{HeaderLine: NoHeader}, " 1:Made by¦Finance 2:Phone No.¦Name 3:0711¦Ann")
	r, err := OpenBytes(file, ReadOptions{Columns: []string{"phone_no"}})
	must(t, err)
	equal(t, []int{r.HeaderLine, r.Column("msisdn", "NAME"), r.Column("age"), len(r.Title)}, []int{2, 1, -1, 1})
	equal(t, r.Preview, []Row{{Line: 3, Cells: []string{"0711", "Ann"}}})
	equal(t, r.Progress(), 1)
	_, err = OpenBytes(file, ReadOptions{HeaderLine: 9})
	refused(t, err, "line 9 is empty")
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		encoding    encoding.Encoding
		named, name string
	}{
		{unicode.UTF8, "", "Zoé"}, {unicode.UTF8BOM, "windows-1256", "Zoé"}, {charmap.Windows1252, "", "Zoé €"},
		{charmap.Windows1256, "windows-1256", "سلمى"}, {charmap.CodePage850, "cp850", "Zoé"}, {utf16LE.encoding, "", "سلمى"},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "", "سلمى"}, {unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "", "Zoé"},
	} {
		file, err := c.encoding.NewEncoder().Bytes([]byte("tel,name" + strings.Repeat(" ", 5000) + "\n0711," + c.name))
		must(t, err)
		wantTable(t, file, ReadOptions{Encoding: c.named}, "tel¦name 2:0711¦"+c.name)
		r, err := OpenBytes(file, ReadOptions{Encoding: c.named})
		must(t, err)
		equal(t, r.EncodingGuessed, c.encoding == charmap.Windows1252)
	}
	_, err := OpenBytes([]byte("a"), ReadOptions{Encoding: "nothing"})
	refused(t, err, "not a known encoding")
}

func TestRefusedText(t *testing.T) {
	long := "a,b\n" + strings.Repeat("1,2\n", 200)
	for file, words := range map[string]string{
		"": "empty", "\ufeff \n\n": "empty", "%PDF-1.7": "PDF", "\xD0\xCF\x11\xE0": ".xls", "<HTML>": "web page",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\r": "not text", "PK\x03\x04cut": "damaged", "é,è\n\xe9": "line 2 is not",
		long + "1,\"x\n2,y\n":                          "line 202 opens a quote",
		long + "1,\"x\n2,\"y\"\n":                      "runs into line 203",
		long + strings.Repeat("x", MaxCellSize+1):      "cell longer",
		long + strings.Repeat("x,", MaxColumns+1):      "more than 1024 columns",
		long + strings.Repeat(",", MaxRowSize+1) + "x": "longer than 256 KB",
	} {
		_, err := table([]byte(file), ReadOptions{})
		refused(t, err, words)
	}
	_, err := Open(bytes.NewReader(nil), MaxFileSize+1, ReadOptions{})
	refused(t, err, "256 MB")
}

func TestOurOwnFilesReadBackExactly(t *testing.T) {
	piece := rapid.SampledFrom([]string{"'", "=", "-", "\"", ",", ";", "|", "\t", "\r", "\n", " ", "é", "😀", "_x000D_", "_x", "\x01", "<", "7", "\ufeff"})
	rapid.Check(t, func(r *rapid.T) {
		a := strings.Join(rapid.SliceOf(piece).Draw(r, "a"), "")
		b := strings.Join(rapid.SliceOf(piece).Draw(r, "b"), "")
		for _, format := range []Format{CSV, XLSX} {
			file := written(t, format, Text(a), Number("-12.55"), Time(moment), Text(b), Text(a), Text("x"))
			want := "text¦amount¦time" + a + "¦-12.55¦2026-03-05T00:30:05+03:00" + b + "¦" + a + "¦x"
			reader, err := OpenBytes(file, ReadOptions{Exact: true})
			if err != nil {
				r.Fatal(err)
			}
			got := strings.Join(reader.Header, "¦")
			for _, row := range reader.Preview {
				got += strings.Join(row.Cells, "¦")
			}
			if got != want {
				r.Fatalf("%s: got %q, want %q", format, got, want)
			}
		}
	})
}

func FuzzOpen(f *testing.F) {
	f.Add(written(f, CSV, sampleCells...))
	f.Add(written(f, XLSX, sampleCells...))
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := OpenBytes(file, ReadOptions{Columns: []string{"text"}})
		if err != nil {
			return
		}
		for row, err := range r.Rows() {
			if err == nil && (filled(row) == 0 || len(row.Cells) > MaxColumns) {
				t.Errorf("got the row %q", row.Cells)
			}
			_, _ = ParseMinor(row.Value(1), "", 2)
			_, _ = ParseTime(row.Value(2), "", nairobi)
		}
	})
}

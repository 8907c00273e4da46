package upload_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
)

var newTable = upload.Target{Table: table.Definition{Name: "t"}, Country: "KE"}

var clinics = upload.Target{Country: "KE", Table: table.Definition{Name: "clinics", Key: "code", Columns: []table.Column{
	{Name: "code", Type: table.Text}, {Name: "clinic_name", Type: table.Text}, {Name: "nurse", Type: table.Phone},
}}}

// read returns a file as lines: the columns, with * on the key, and then the rows or the questions.
func read(t *testing.T, content []byte, target upload.Target, options upload.Options) (lines, notes string) {
	t.Helper()
	file := bytes.NewReader(content)
	surveyed, err := upload.Survey(t.Context(), file, target, options)
	if err != nil {
		return "refused: " + err.Error(), ""
	}
	stored, err := json.Marshal(surveyed)
	must(t, err)
	var plan upload.Plan
	must(t, json.Unmarshal(stored, &plan))
	var columns []string
	for _, column := range plan.Table.Columns {
		word := strings.TrimSuffix(column.Name+":"+string(column.Type), ":text")
		if column.Name == plan.Table.Key {
			word += "*"
		}
		columns = append(columns, word)
	}
	lines = strings.Join(columns, " ")
	for row, err := range plan.Rows(t.Context(), file, target) {
		switch {
		case err != nil:
			lines += "\n? " + err.Error()
		case row.Rejected != "":
			lines += "\n! " + row.Where() + ": " + row.Rejected
		default:
			lines += "\n" + strings.Join(row.Cells, "|")
			if row.Claimed() {
				lines += fmt.Sprintf(" claimed by %q in %d", row.ClaimedBy, row.ClaimedAt.Year())
			}
			if row.Masked != nil {
				lines += fmt.Sprint(" masked ", row.Masked)
			}
		}
	}
	return lines, strings.Join(plan.Notes, " ")
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type example struct {
	name, file, want string
	options          upload.Options
	// note is part of what the plan must say.
	note string
}

func check(t *testing.T, target upload.Target, examples []example) {
	t.Helper()
	for _, e := range examples {
		got, notes := read(t, []byte(e.file), target, e.options)
		if got != e.want || !strings.Contains(notes, e.note) {
			t.Errorf("%s gives\n%s\n%s\nwant\n%s\n%s", e.name, got, notes, e.want, e.note)
		}
	}
}

func TestHeadings(t *testing.T) {
	check(t, newTable, []example{
		{name: "words", file: "Clinic Name,Nurse's town,OpeningHours\nA,B,C", want: "clinic_name* nurses_town opening_hours\nA|B|C"},
		{name: "empty and repeated", file: "Name,,Name\nA,B,C\nD,E,F", want: "name* column_2 name_2\nA|B|C\nD|E|F"},
		{name: "years", file: "Region,2029,2030\nEast,1,2\nWest,3,4", want: "region* column_2029:number column_2030:number\nEast|1|2\nWest|3|4"},
		{name: "other scripts", file: "الاسم,Région,ከተማ\nأ,b,c", want: "الاسم* région ከተማ\nأ|b|c"},
		{name: "a title", file: "Our clinics\n\nCode,Town\n01,Meru", want: "code* town\n01|Meru", note: `Line 1, "Our clinics"`},
		{name: "headings alone", file: "Phone,Due date,Votes,Name", want: "phone:phone* due_date:date votes:number name"},
		{name: "codes of digits", file: "004211\n918273", want: "code*\n004211\n918273", note: "no headings"},
		{name: "codes of letters", file: "KXQM7T\nPLW9ZA\nBRTYUX", want: "code*\nKXQM7T\nPLW9ZA\nBRTYUX"},
		{name: "codes that begin with letters", file: "KXQMZT\nPLWAZA\n123456\n654321", want: "code*\nKXQMZT\nPLWAZA\n123456\n654321"},
		{name: "a heading as long as its codes", file: "CODE\nKX7M\nPL9Z", want: "code*\nKX7M\nPL9Z"},
		{name: "codes and prizes", file: "KXQM7T,Cap\nPLW9ZA,Shirt", want: "code* column_2\nKXQM7T|Cap\nPLW9ZA|Shirt"},
		{name: "words with a late number", file: "Song\nHello\nHalo\n1999\nJolene", want: "song*\nHello\nHalo\n1999\nJolene"},
		{name: "numbers alone", file: "0712345678\n0722000111", want: "phone:phone*\n254712345678\n254722000111"},
		{name: "told there are none", file: "East\nWest", options: upload.Options{HeaderLine: sheet.NoHeader}, want: "column_1*\nEast\nWest"},
		{name: "a stray comma", file: "Code,Town\n1,Meru\n2,Voi, Coast\n3,Embu",
			want: "code* town\n1|Meru\n! line 3: it has more cells than there are columns: \"Coast\" has no heading\n3|Embu"},
		{name: "too wide", file: strings.Repeat("a,", 50) + "a\n", want: "refused: a table has up to 50 columns, and the file has 51"},
	})
}

func TestTypes(t *testing.T) {
	const rounded = "a spreadsheet has rounded this to 1.23E+11 and lost digits: format the column as text and enter it again"
	check(t, newTable, []example{
		{name: "codes", file: "Name,Branch,Card,Code,Room,Beds\nA,007,6001234567890,12,R1,12\nB,120,600123456789,13,R20,130",
			want: "name branch card code* room beds:number\nA|007|6001234567890|12|R1|12\nB|120|600123456789|13|R20|130"},
		{name: "a ruined code", file: "Code\n123456789012\n1.23E+11\n12E34", want: "code*\n123456789012\n! line 3: code: " + rounded + "\n12E34"},
		{name: "phones by heading", file: "Name,Mobile No.\nA,712345678\nB,+254 722-000-111\nC,0733000222\nD,0733",
			want: "name mobile_no:phone*\nA|254712345678\nB|254722000111\nC|254733000222\n! line 5: mobile_no: this has too few or too many digits for a mobile number"},
		{name: "phones by content", file: "Contact,Ticket\n0712345678,0012345678\n722000111,0312345678",
			want: "contact:phone* ticket\n254712345678|0012345678\n254722000111|0312345678"},
		{name: "makes of phone", file: "Phone,Price\nNokia,R10\nTecno,R20", want: "phone* price:number\nNokia|10\nTecno|20", note: "Write R in"},
		{name: "amounts", file: "Item;Price;Weight\nA;KES 1.234,50;1 200\nB;KES 5;-\nC;ask;7",
			want: "item* price:number weight:number\nA|1234.50|1200\nB|5|\n! line 4: price: \"ask\" is not a number with a decimal comma"},
		{name: "scientific numbers", file: "Item,Price\nA,1.20050E+03\nB,2.5E-01", want: "item* price:number\nA|1200.50\nB|0.25"},
		{name: "a total", file: "Brand,Town,Votes\nTotal,Voi,2\nShell,Embu,3\nTOTAL:,,5",
			want: "brand town votes:number\nTotal|Voi|2\nShell|Embu|3\n! line 4: it is a total of the other rows", options: upload.Options{Key: upload.NoKey}},
		{name: "two currencies", file: "Item,Price\nA,$5\nB,€5", want: "item* price\nA|$5\nB|€5"},
		{name: "dates", file: "Name;Seen;Due date;At\nA;3 March 2030;04/05/2030;2030-01-02 10:30\nB;2030-01-02;25/12/30;2030-01-02 11:00",
			want: "name* seen:date due_date:date at\nA|2030-03-03|2030-05-04|2030-01-02 10:30\nB|2030-01-02|2030-12-25|2030-01-02 11:00"},
		{name: "an open decimal mark", file: "Item;Price\nA;1,500",
			want: "item* price:number\n? decimal_mark: In price, \"1,500\" can be read in more than one way. What stands before the decimals? Choose point or comma"},
		{name: "a chosen decimal mark", file: "Item;Price;Fee\nA;1,500;2,5", options: upload.Options{Style: upload.Style{DecimalMark: sheet.DecimalPoint}},
			want: "item* price:number fee:number\nA|1500|2.5"},
		{name: "an open order", file: "Name,Due\nA,03/04/2030",
			want: "name* due:date\n? date_order: In due, \"03/04/2030\" can be read in more than one way. What comes first in a date? Choose day-first or month-first"},
		{name: "corrections", file: "Name,Due,Beds,Notes\nA,03/04/2030,12,x", options: upload.Options{Key: "Beds", Columns: map[string]upload.Choice{
			"due": {Style: upload.Style{DateOrder: sheet.MonthFirst}}, "beds": {Type: table.Text, Name: "Ward"}, "notes": {Skip: true},
		}}, want: "name due:date ward*\nA|2030-03-04|12"},
		{name: "a correction of no column", file: "Name\nA", options: upload.Options{Columns: map[string]upload.Choice{"age": {Skip: true}}},
			want: "refused: columns.age: the file has no such column; it has name"},
		{name: "a formula's error", file: "Name,Town\nA,#REF!", want: "name* town\n! line 2: town: #REF! is a formula's error, not a value"},
		{name: "an encoding", file: "Name\n\xe3\xd5\xd1", options: upload.Options{Encoding: "windows-1256"}, want: "name*\nمصر"},
	})
}

func TestALateCellDecides(t *testing.T) {
	file := "Name,Branch,Price\n"
	for i := range 3000 {
		file += fmt.Sprintf("a%d,%d,\"1,500\"\n", i, i%50)
	}
	got, _ := read(t, []byte(file+"z,007,\"2,5\""), newTable, upload.Options{})
	if !strings.HasPrefix(got, "name* branch price:number\na0|0|1.500\n") || !strings.HasSuffix(got, "\nz|007|2.5") {
		t.Errorf("got %.80s … %s", got, got[max(len(got)-30, 0):])
	}
}

func TestKeys(t *testing.T) {
	const grouped = "Province,Institution,Campus\nEast,Alpha,Main\n,,North\n,Beta,Main\nWest,Gamma,Port\n,,Hill"
	check(t, newTable, []example{
		{name: "a cascade", file: "Province,Institution,Campus\nEast,Alpha,Main\nEast,Alpha,North", want: "province institution campus\nEast|Alpha|Main\nEast|Alpha|North"},
		{name: "a code that is not first", file: "Town,Clinic code\nVoi,1\nEmbu,7", want: "town clinic_code*\nVoi|1\nEmbu|7"},
		{name: "line numbers", file: "No.,Nominee\n1,Ann\n2,Ben", want: "no:number nominee*\n1|Ann\n2|Ben"},
		{name: "codes with faults", file: "Code,Prize\nA1,x\nB2,y\na 1,z\n,w\nC3,v",
			want: "code* prize\nA1|x\nB2|y\na 1|z\n! line 5: code is empty, and every row needs one\nC3|v"},
		{name: "none by choice", file: "Code\nA1", options: upload.Options{Key: upload.NoKey}, want: "code\nA1"},
		{name: "groups named once", file: grouped, want: "province institution campus\n? blanks: Many cells in province and institution are empty. " +
			"Does an empty cell mean the same as the one above it? Choose fill-down or empty"},
		{name: "groups filled down", file: grouped, options: upload.Options{Style: upload.Style{Blanks: upload.FillDown}},
			want: "province institution campus\nEast|Alpha|Main\nEast|Alpha|North\nEast|Beta|Main\nWest|Gamma|Port\nWest|Gamma|Hill"},
		{name: "cells that are just empty", file: "Name,Note,Town\nA,new,Voi\nB,,Embu\nC,,Meru", want: "name* note town\nA|new|Voi\nB||Embu\nC||Meru"},
	})
}

func TestATableThatExists(t *testing.T) {
	const columns = "code* clinic_name nurse:phone"
	check(t, clinics, []example{
		{name: "another order and spelling", file: "CLINICNAME,Beds,Códe\nHope,4,7", want: columns + " beds:number\n7|Hope||4", note: "no column for nurse"},
		{name: "no headings", file: "007,Hope,0712345678", want: columns + "\n007|Hope|254712345678"},
		{name: "other headings", file: "Facility,Title,Contact\n007,Hope,0712345678", want: columns + "\n007|Hope|254712345678", note: "taken in order"},
		{name: "keys alone", file: "007\n008", want: columns + "\n007||\n008||"},
		{name: "no key", file: "Facility,Clinic name\n007,Hope",
			want: columns + " facility\n? key_from: No column is called code, which tells the table's rows apart. Which one has it? Choose facility or clinic_name"},
		{name: "a chosen key", file: "Facility,Clinic name\n007,Hope", options: upload.Options{KeyFrom: "facility"}, want: columns + "\n007|Hope|"},
		{name: "another key", file: "Code,Nurse\n1,", options: upload.Options{Key: "nurse"}, want: "refused: key: an upload cannot change the key of a table"},
	})
}

func TestAnExportReadsBack(t *testing.T) {
	for _, format := range []sheet.Format{sheet.CSV, sheet.XLSX} {
		var file bytes.Buffer
		w, err := sheet.NewWriter(&file, sheet.Options{Format: format, BOM: true}, "code", "note", "nurse", "price", "claimed_by", "claimed_at")
		must(t, err)
		text := sheet.Text
		used := sheet.Time(time.Date(2030, 1, 2, 3, 4, 5, 0, time.UTC))
		must(t, w.Row(text("007"), text("=1+1"), text("2547*****678"), sheet.Number("12.50"), text("2547*****111"), used))
		must(t, w.Row(text("-8"), text("'@a"), text("254722000111"), sheet.Number("-3"), text("254733000222"), used))
		must(t, w.Row(text("9"), text(""), text(""), sheet.Number(""), text(""), sheet.Cell{}))
		must(t, w.Close())
		check(t, newTable, []example{{name: string(format), file: file.String(), want: "code* note nurse:phone price:number\n" +
			"007|=1+1||12.50 claimed by \"\" in 2030 masked [2]\n-8|'@a|254722000111|-3 claimed by \"254733000222\" in 2030\n9|||"}})
	}
}

func TestReadAll(t *testing.T) {
	plan, rows, err := upload.ReadAll(t.Context(), []byte("Code\nA1\nB2"), newTable, upload.Options{})
	must(t, err)
	if plan.Table.Key != "code" || len(rows) != 2 || rows[1].ID != 2 || rows[1].Cells[0] != "B2" {
		t.Errorf("got %v with %v", plan.Table, rows)
	}
	_, _, err = upload.ReadAll(t.Context(), []byte("Code\nA1\nB2\na1"), newTable, upload.Options{})
	if err == nil || err.Error() != "line 4: it has the same code as line 2" {
		t.Errorf("a repeated key gives %v", err)
	}
}

func TestATypedCell(t *testing.T) {
	for _, c := range []struct {
		t           table.Type
		typed, want string
	}{
		{table.Number, "1,200.50", "1200.50"}, {table.Number, "1.500", "1.500"}, {table.Number, "1,500", ""},
		{table.Date, "3 March 2030", "2030-03-03"}, {table.Date, "03/04/2030", ""},
	} {
		if got, err := upload.Cell(c.t, c.typed, ""); got != c.want || (err == nil) != (c.want != "") {
			t.Errorf("%s gives %q, %v", c.typed, got, err)
		}
	}
}

func BenchmarkMillionCodes(b *testing.B) {
	content := []byte("Code,Prize,Value,Expires\n")
	for i := range 1_000_000 {
		content = fmt.Appendf(content, "K%09dX,Airtime,%d.50,2030-01-%02d\n", i*7919, i%500, i%28+1)
	}
	file := bytes.NewReader(content)
	b.SetBytes(file.Size())
	for b.Loop() {
		plan, err := upload.Survey(b.Context(), file, newTable, upload.Options{})
		must(b, err)
		for row, err := range plan.Rows(b.Context(), file, newTable) {
			if err != nil || row.Rejected != "" {
				b.Fatal(err, row.Rejected)
			}
		}
	}
}

package sheet

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"time"
)

// Positions in the list that styles writes.
const (
	textStyle        = 1
	headerStyle      = 2
	firstNumberStyle = 3
)

const firstCustomFormat = 164

const (
	xmlStart     = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	mainSpace    = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	packageSpace = "http://schemas.openxmlformats.org/package/2006/"
	linkSpace    = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

	sheetStart = xmlStart + `<worksheet xmlns="` + mainSpace + `"><sheetViews><sheetView workbookViewId="0">` +
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`
	sheetEnd = `</sheetData><ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors></worksheet>`
)

func (e *xlsxEncoder) create(name string) (io.Writer, error) {
	// A fixed date keeps the bytes the same.
	return e.archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
}

// finish writes the parts that describe the sheets, now that they are known.
func (e *xlsxEncoder) finish() error {
	if e.sheets == 0 {
		if err := e.start(); err != nil {
			return err
		}
	}
	if err := e.endSheet(); err != nil {
		return err
	}
	var sheets strings.Builder
	types := override("workbook", "sheet.main") + override("styles", "styles")
	links := link(e.sheets+1, "styles", "styles.xml")
	for n := 1; n <= e.sheets; n++ {
		part := fmt.Sprintf("worksheets/sheet%d", n)
		types += override(part, "worksheet")
		links += link(n, "worksheet", part+".xml")
		fmt.Fprintf(&sheets, `<sheet name="Sheet%d" sheetId="%[1]d" r:id="rId%[1]d"/>`, n)
	}
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + packageSpace + `content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` + types + `</Types>`},
		{"_rels/.rels", linkList(link(1, "officeDocument", "xl/workbook.xml"))},
		{"xl/_rels/workbook.xml.rels", linkList(links)},
		{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + linkSpace + `">` +
			`<bookViews><workbookView/></bookViews><sheets>` + sheets.String() + `</sheets></workbook>`},
		{"xl/styles.xml", styles(e.formats)},
	} {
		w, err := e.create(part[0])
		if err != nil {
			return err
		}
		if _, err := io.WriteString(w, xmlStart+part[1]); err != nil {
			return err
		}
	}
	return e.archive.Close()
}

func override(part, role string) string {
	return `<Override PartName="/xl/` + part + `.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.` + role + `+xml"/>`
}

func link(id int, role, target string) string {
	return fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`, id, linkSpace, role, target)
}

func linkList(links string) string {
	return `<Relationships xmlns="` + packageSpace + `relationships">` + links + `</Relationships>`
}

func styles(formats []string) string {
	const (
		style      = `<xf numFmtId="%d" fontId="%d" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`
		font       = `<sz val="11"/><name val="Calibri"/></font>`
		textFormat = 49
	)
	var codes, cells strings.Builder
	fmt.Fprintf(&cells, style+style+style, 0, 0, textFormat, 0, textFormat, 1)
	for i, format := range formats {
		fmt.Fprintf(&codes, `<numFmt numFmtId="%d" formatCode="%s"/>`, firstCustomFormat+i, strings.ReplaceAll(format, `"`, "&quot;"))
		fmt.Fprintf(&cells, style, firstCustomFormat+i, 0)
	}
	return fmt.Sprintf(`<styleSheet xmlns="`+mainSpace+`"><numFmts count="%d">%s</numFmts>`+
		`<fonts count="2"><font>`+font+`<font><b/>`+font+`</fonts>`+
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>`+
		`<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>`+
		`<cellXfs count="%d">%s</cellXfs></styleSheet>`,
		len(formats), codes.String(), firstNumberStyle+len(formats), cells.String())
}

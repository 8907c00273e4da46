package sheet

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// Limits that keep a small archive from taking much memory or time.
const (
	maxDirectory  = 1 << 20
	maxUnpacked   = 2 << 30
	maxRatio      = 200 // for an archive that unpacks to more than smallUnpacked
	smallUnpacked = 32 << 20
	maxToken      = 1 << 20
	maxSharedText = 128 << 20
	maxListed     = 1 << 16 // styles, formats, sheets or links
)

func damaged(cause any) error {
	return invalid.New("", "the workbook is damaged or incomplete (%v): save it again", cause)
}

func tooLarge(what string) error {
	return invalid.New("", "the workbook %s: save the table as CSV", what)
}

// limitedReaderAt fails once it has read left bytes. It stops archive/zip from loading a huge directory.
type limitedReaderAt struct {
	io.ReaderAt
	left int64
}

func (r *limitedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	r.left -= int64(len(p))
	if r.left < 0 {
		return 0, errors.New("it has too many parts")
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// archive holds a workbook's parts by their names in lower case.
type archive map[string]*zip.File

func openArchive(file io.ReaderAt, size int64) (archive, error) {
	limited := &limitedReaderAt{file, maxDirectory}
	packed, err := zip.NewReader(limited, size)
	if err != nil {
		return nil, damaged(err)
	}
	limited.left = maxUnpacked
	parts := archive{}
	var total uint64
	for _, f := range packed.File {
		if f.Flags&1 != 0 {
			return nil, wrongKind("an archive with a password")
		}
		// archive/zip refuses a part that is longer than it says.
		total += min(f.UncompressedSize64, maxUnpacked+1)
		parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	switch {
	case total > maxUnpacked || total > smallUnpacked && total > maxRatio*uint64(size):
		return nil, tooLarge("unpacks to more than 2 GB, or 200 times its size")
	case parts["content.xml"] != nil:
		return nil, wrongKind("an OpenDocument file (.ods)")
	case parts["xl/workbook.bin"] != nil:
		return nil, wrongKind("a binary workbook (.xlsb)")
	case parts["word/document.xml"] != nil:
		return nil, wrongKind("a Word document")
	case parts["_rels/.rels"] == nil:
		return nil, wrongKind("a zip archive")
	}
	return parts, nil
}

// part streams the XML of one file of the archive.
type part struct {
	*meter
	in      *bufio.Reader
	decoder *xml.Decoder
	left    int // bytes that this token may still take
}

func (a archive) open(name string) (*part, error) {
	f := a[strings.ToLower(name)]
	if f == nil {
		return nil, damaged(name + " is missing")
	}
	content, err := f.Open()
	if err != nil {
		return nil, damaged(err)
	}
	p := &part{meter: &meter{Reader: content, size: int64(f.UncompressedSize64)}}
	p.in = bufio.NewReaderSize(p.meter, bufferSize)
	p.decoder = xml.NewDecoder(p)
	return p, nil
}

// ReadByte is how the decoder reads. It limits a token, which the decoder would let grow to any length.
func (p *part) ReadByte() (byte, error) {
	p.left--
	if p.left < 0 {
		return 0, errors.New("a value is longer than 1 MB")
	}
	return p.in.ReadByte()
}

// token keeps no stack of open elements, so nesting costs no memory.
func (p *part) token() (xml.Token, error) {
	p.left = maxToken
	token, err := p.decoder.RawToken()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, damaged(err)
	}
	return token, err
}

// each visits the opening tags of a part.
func (a archive) each(name string, visit func(p *part, tag xml.StartElement) error) error {
	p, err := a.open(name)
	for err == nil {
		var token xml.Token
		token, err = p.token()
		if tag, ok := token.(xml.StartElement); ok {
			err = visit(p, tag)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// text returns the value within the element just opened, without phonetic
// hints. It keeps little more than a cell may hold.
func (p *part) text() (value string, formula bool, err error) {
	var text []byte
	keep, phonetic := false, false
	for depth := 1; depth > 0; {
		token, err := p.token()
		if errors.Is(err, io.EOF) {
			return "", false, damaged("it ends within a cell")
		} else if err != nil {
			return "", false, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			phonetic = phonetic || t.Name.Local == "rPh"
			formula = formula || t.Name.Local == "f"
			keep = !phonetic && (t.Name.Local == "t" || t.Name.Local == "v")
		case xml.EndElement:
			depth--
			keep = false
			phonetic = phonetic && t.Name.Local != "rPh"
		case xml.CharData:
			if keep && len(text) <= 2*MaxCellSize {
				text = append(text, t...)
			}
		}
	}
	return unescape(string(text)), formula, nil
}

func attribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/starhash/starhash/internal/lib/invalid"
)

func wrongKind(what string) error {
	return invalid.New("", "this is %s: save the table as XLSX or CSV", what)
}

// refuseForeign names the kinds of file that people mistake for a spreadsheet.
func refuseForeign(head []byte) error {
	head = bytes.TrimLeft(head, "\ufeff \r\n\t")
	for _, foreign := range [][2]string{
		{"\xD0\xCF\x11\xE0", "an old Excel file (.xls) or a workbook with a password"},
		{"%PDF-", "a PDF"},
		{"\x1F\x8B", "a gzip archive"},
		{`{\rtf`, "an RTF document"},
		{"<?xml", "an XML file"},
		{"<!doctype", "a web page"},
		{"<html", "a web page"},
		{"<table", "a web page"},
	} {
		if n := len(foreign[0]); len(head) >= n && (string(head[:n]) == foreign[0] ||
			head[0] == '<' && bytes.EqualFold(head[:n], []byte(foreign[0]))) {
			return wrongKind(foreign[1])
		}
	}
	return nil
}

type charset struct {
	name     string
	encoding encoding.Encoding
	guessed  bool
}

var (
	utf8Text = charset{name: "utf-8", encoding: unicode.UTF8BOM}
	utf16LE  = charset{name: "utf-16le", encoding: unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)}
	utf16BE  = charset{name: "utf-16be", encoding: unicode.UTF16(unicode.BigEndian, unicode.UseBOM)}
)

// detectCharset reads all of a file that may be UTF-8, since its first accent may be on the last line.
func detectCharset(file io.Reader, head []byte, named string) (charset, error) {
	switch {
	case bytes.HasPrefix(head, []byte("\xFF\xFE\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xFE\xFF")):
		return charset{name: "utf-32", encoding: utf32.UTF32(utf32.BigEndian, utf32.UseBOM)}, nil
	case bytes.HasPrefix(head, []byte("\xFF\xFE")):
		return utf16LE, nil
	case bytes.HasPrefix(head, []byte("\xFE\xFF")):
		return utf16BE, nil
	}
	declared := bytes.HasPrefix(head, []byte("\ufeff"))
	if named != "" && !declared {
		found, err := htmlindex.Get(named)
		if err != nil {
			found, _ = ianaindex.IANA.Encoding(named)
		}
		if found == nil {
			return charset{}, invalid.New("encoding", "%q is not a known encoding: try utf-8, windows-1252 or windows-1256", named)
		}
		declared = found == unicode.UTF8
		if !declared {
			return charset{name: named, encoding: found}, nil
		}
	}
	// In UTF-16, digits, separators and line ends each have a zero byte on the same side. One stray zero is not that.
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch least := len(head)/100 + 1; {
	case zeros[1] > 4*zeros[0]+least:
		return utf16LE, nil
	case zeros[0] > 4*zeros[1]+least:
		return utf16BE, nil
	}
	return checkUTF8(file, declared)
}

func checkUTF8(file io.Reader, declared bool) (charset, error) {
	in := bufio.NewReaderSize(file, bufferSize)
	line := 1
	badLine := 0
	good := 0
	bad := 0
	for {
		if line > 1 {
			line += skipASCII(in)
		}
		r, size, err := in.ReadRune()
		switch {
		case errors.Is(err, io.EOF):
			if bad == 0 {
				return utf8Text, nil
			}
			if declared || good > bad {
				return charset{}, invalid.New("encoding", "the file is UTF-8, but line %d is not: retype that line, or save the file again", badLine)
			}
			return charset{name: "windows-1252", encoding: charmap.Windows1252, guessed: true}, nil
		case err != nil:
			return charset{}, err
		case r == '\n':
			line++
		case r == 0 && line == 1:
			return charset{}, wrongKind("not a text file")
		case size > 1:
			good++
		case r == utf8.RuneError:
			bad++
			if bad == 1 {
				badLine = line
			}
		}
	}
}

// skipASCII passes over buffered ASCII, and returns the number of lines that ended in it.
func skipASCII(in *bufio.Reader) int {
	buffered, _ := in.Peek(in.Buffered())
	n := 0
	for n < len(buffered) && buffered[n] < utf8.RuneSelf {
		n++
	}
	lines := bytes.Count(buffered[:n], []byte("\n"))
	_, _ = in.Discard(n) // already buffered
	return lines
}

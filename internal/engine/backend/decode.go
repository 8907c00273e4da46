package backend

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"
	"mime"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html/charset"
)

var errCompression = errors.New("the reply is compressed, and cannot be unpacked; gzip and deflate can")

// readAll reads up to MaxReply bytes.
func readAll(from io.Reader) ([]byte, error) {
	body, err := io.ReadAll(io.LimitReader(from, MaxReply+1))
	if len(body) > MaxReply {
		return nil, errTooLarge
	}
	return body, err
}

// unpack undoes the compression that net/http has not: it does so only if it chose Accept-Encoding itself.
func unpack(body []byte, encoding string) ([]byte, error) {
	var unpacked io.Reader
	var err error
	switch encoding = strings.ToLower(encoding); {
	case len(body) == 0:
		return body, nil
	case bytes.HasPrefix(body, []byte{0x1F, 0x8B}):
		unpacked, err = gzip.NewReader(bytes.NewReader(body))
	case encoding == "deflate":
		// Servers differ on whether deflate has zlib's wrapping.
		if unpacked, err = zlib.NewReader(bytes.NewReader(body)); err != nil {
			unpacked, err = flate.NewReader(bytes.NewReader(body)), nil
		}
	case encoding == "br" || encoding == "zstd" || encoding == "compress":
		return nil, errCompression
	default:
		// Some servers put a character set here.
		return body, nil
	}
	if err == nil {
		body, err = readAll(unpacked)
	}
	if err != nil && !errors.Is(err, errTooLarge) {
		return nil, errCompression
	}
	return body, err
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)`)

// text decodes the body.
func (r reply) text() string {
	body := r.body
	if encoding, name := charset.Lookup(r.charset()); encoding != nil && name != "utf-8" {
		if decoded, err := encoding.NewDecoder().Bytes(body); err == nil {
			body = decoded
		}
	}
	return strings.TrimPrefix(strings.ToValidUTF8(string(body), "\uFFFD"), "\uFEFF")
}

// charset trusts the bytes first, then the label, then an XML declaration.
func (r reply) charset() string {
	body := r.body
	switch {
	case len(body) < 2:
	case bytes.HasPrefix(body, []byte("\uFEFF")):
		return "utf-8"
	case body[0] == 0xFE && body[1] == 0xFF, body[0] == 0 && body[1] != 0:
		return "utf-16be"
	case body[0] == 0xFF && body[1] == 0xFE, body[0] != 0 && body[1] == 0:
		return "utf-16le"
	}
	_, parameters, _ := mime.ParseMediaType(r.contentType)
	declared := parameters["charset"]
	if declared == "" && bytes.HasPrefix(body, []byte("<?xml")) {
		// A declaration that can be read as ASCII is not in UTF-16, whatever it says.
		if match := xmlEncoding.FindSubmatch(body); match != nil && !bytes.EqualFold(match[1], []byte("utf-16")) {
			declared = string(match[1])
		}
	}
	// Latin-1 is many servers' label for everything, and real Latin-1 with accents is hardly ever valid UTF-8.
	if _, name := charset.Lookup(declared); name != "" && name != "windows-1252" {
		return name
	}
	if utf8.Valid(body) {
		return "utf-8"
	}
	return "windows-1252"
}

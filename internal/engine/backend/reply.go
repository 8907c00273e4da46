package backend

import (
	"errors"
	"mime"
	"strings"

	"golang.org/x/net/html/charset"

	"github.com/starhash/starhash/internal/menu/formula"
)

type reply struct {
	status      int
	contentType string
	body        []byte
}

// text decodes the body by its declared character set, and otherwise as UTF-8.
func (r reply) text() string {
	body := r.body
	_, parameters, _ := mime.ParseMediaType(r.contentType)
	if encoding, name := charset.Lookup(parameters["charset"]); encoding != nil && name != "utf-8" {
		if decoded, err := encoding.NewDecoder().Bytes(body); err == nil {
			body = decoded
		}
	}
	return strings.TrimPrefix(strings.ToValidUTF8(string(body), "\uFFFD"), "\uFEFF")
}

// value reads JSON whatever it is labelled, and other text unless it is a page or broken
// JSON. Many servers label a bare OK as HTML, or not at all.
func (r reply) value() (any, error) {
	text := strings.TrimSpace(r.text())
	value, err := formula.ParseJSON([]byte(text))
	label, _, _ := mime.ParseMediaType(r.contentType)
	switch {
	case err == nil || text == "":
		return value, nil
	case label == "text/plain", (label == "" || label == "text/html") && !strings.ContainsAny(text, "<{") && text[0] != '[':
		return text, nil
	}
	return nil, errors.New("the reply is neither JSON nor plain text")
}

package aggregator

import (
	"encoding/json"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/menu/xmldata"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// maxFields bounds what is kept of a request, and maxDepth how far into its JSON we look.
	maxFields = 200
	maxDepth  = 10
)

// request is what an aggregator sent, without the secret.
type request struct {
	// path is what follows the secret, without its first slash.
	path, query, body string
	header            http.Header
}

// fields is a request taken apart. Its values may hold PINs, and share their memory with the whole body.
type fields struct {
	request
	named []field
}

type field struct{ name, value string }

// name says where a request has a value: in a field, a header or a part of the path.
type name struct {
	field, header string
	// part counts from 1.
	part int
}

// names are alternatives, of which the first that has a value counts.
type names []name

func parseName(text string) (name, error) {
	text = strings.TrimSpace(text)
	if text == "" || text == "header:" || strings.ContainsAny(text, " =<>|,{}") {
		return name{}, errors.New("must name a field, such as msisdn, payload.text, header:User-MSISDN or path:2")
	}
	if header, ok := strings.CutPrefix(text, "header:"); ok {
		return name{header: http.CanonicalHeaderKey(header)}, nil
	}
	if number, ok := strings.CutPrefix(text, "path:"); ok {
		part, err := strconv.Atoi(number)
		if err != nil || part < 1 {
			return name{}, errors.New("must count the parts of the path after the secret from 1, as in path:2")
		}
		return name{part: part}, nil
	}
	return name{field: text}, nil
}

func parseNames(text string) (all names, err error) {
	if text == none {
		return nil, nil
	}
	for word := range strings.SplitSeq(text, ",") {
		one, err := parseName(word)
		if err != nil {
			return nil, err
		}
		all = append(all, one)
	}
	return all, nil
}

func (f *fields) get(n name) (value string, present bool) {
	switch {
	case n.header != "":
		return asText(f.header.Get(n.header)), f.header[n.header] != nil
	case n.part > 0:
		if parts := strings.Split(f.path, "/"); n.part <= len(parts) {
			return asText(parts[n.part-1]), parts[n.part-1] != ""
		}
		return "", false
	}
	for i := range f.named {
		if named := &f.named[i]; len(named.name) == len(n.field) && strings.EqualFold(named.name, n.field) {
			return named.value, true
		}
	}
	return "", false
}

func (f *fields) first(alternatives names) (value string, present bool) {
	for _, n := range alternatives {
		value, has := f.get(n)
		if value != "" {
			return value, true
		}
		present = present || has
	}
	return "", present
}

func (f *fields) add(name, value string) {
	if len(f.named) < maxFields {
		f.named = append(f.named, field{name, asText(value)})
	}
}

// asText returns text that can be stored. What is not UTF-8 is read as Latin-1.
func asText(text string) string {
	if !utf8.ValidString(text) {
		text = ussd.Latin1.Decode([]byte(text))
	}
	if strings.IndexByte(text, 0) >= 0 {
		return wire.WithoutNUL(text)
	}
	return text
}

// parse takes the body apart, and then the query, so that the body wins. No error quotes the request.
func (f *fields) parse(kind string) (err error) {
	f.named = f.named[:0]
	body := strings.TrimPrefix(f.body, "\uFEFF")
	switch {
	case kind == "form" && strings.HasPrefix(body, "--"):
		f.addParts(body)
	case kind == "form":
		f.addForm(strings.TrimRight(body, "\r\n"))
	case strings.TrimSpace(body) == "":
	case kind == "json":
		err = f.addJSON(asText(body))
	default:
		err = f.addXML(asText(body))
	}
	f.addForm(f.query)
	return err
}

// addForm is more lenient than url.ParseQuery, since gateways send nameless parameters and leave characters unescaped.
func (f *fields) addForm(form string) {
	for form != "" {
		var pair string
		pair, form, _ = strings.Cut(form, "&")
		name, value, _ := strings.Cut(pair, "=")
		f.add(unescape(name), unescape(value))
	}
}

// addParts reads a multipart form, whose first line gives its boundary.
func (f *fields) addParts(body string) {
	first, _, _ := strings.Cut(body, "\n")
	parts := multipart.NewReader(strings.NewReader(body), strings.TrimSpace(first[2:]))
	for {
		part, err := parts.NextPart()
		if err != nil {
			return
		}
		if value, err := io.ReadAll(part); err == nil {
			f.add(part.FormName(), string(value))
		}
	}
}

func unescape(text string) string {
	if plain, err := url.QueryUnescape(text); err == nil {
		return plain
	}
	return text
}

func (f *fields) addJSON(body string) error {
	decoder := json.NewDecoder(strings.NewReader(body))
	decoder.UseNumber()
	var object map[string]any
	if decoder.Decode(&object) != nil {
		return errors.New("its body is not a JSON object")
	}
	f.addObject("", object, 1)
	return nil
}

func (f *fields) addObject(prefix string, object map[string]any, depth int) {
	for key, value := range object {
		switch value := value.(type) {
		case string:
			f.add(prefix+key, value)
		case json.Number:
			f.add(prefix+key, value.String())
		case bool:
			f.add(prefix+key, strconv.FormatBool(value))
		case nil:
			f.add(prefix+key, "")
		case map[string]any:
			if depth < maxDepth {
				f.addObject(prefix+key+".", value, depth+1)
			}
		}
	}
}

// ampersand matches an entity, or else an ampersand that a gateway has passed on as it was typed.
var ampersand = regexp.MustCompile(`&(?:(?:amp|lt|gt|quot|apos|#[0-9]+|#x[0-9a-fA-F]+);)?`)

func escapeIfBare(match string) string {
	if match == "&" {
		return "&amp;"
	}
	return match
}

func (f *fields) addXML(body string) error {
	root, err := xmldata.Parse(strings.TrimSpace(body))
	if err != nil {
		root, err = xmldata.Parse(ampersand.ReplaceAllStringFunc(strings.TrimSpace(body), escapeIfBare))
	}
	if err != nil {
		return err
	}
	// XML-RPC gives a member's name, and then its value.
	member := ""
	for path, text := range root.Texts() {
		switch {
		case root.Name == "methodCall" && strings.HasSuffix(path, ".member.name"):
			member = text
		case member != "":
			f.add(member, text)
			member = ""
		default:
			f.add(path, text)
		}
	}
	return nil
}

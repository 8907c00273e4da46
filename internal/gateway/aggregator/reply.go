package aggregator

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/net/http/httpguts"

	"github.com/starhash/starhash/internal/gateway/setting"
)

// replies writes an account's replies.
type replies struct {
	ask, end, event, status reply
	escape                  func(string) string
	lineBreak, forbidden    string
}

// reply is one kind of reply. Its header is shared, and never changed.
type reply struct {
	what   string
	header http.Header
	body   template
}

func newReplies(v setting.Values) replies {
	one := func(what, bodyKey, headers string) reply {
		body, _ := parseTemplate(v[bodyKey])
		header, _ := parseHeaders(headers)
		header.Set("Content-Type", v["reply_type"])
		return reply{what, header, body}
	}
	return replies{
		ask:       one("continue", "continue_reply", v["continue_headers"]),
		end:       one("end", "end_reply", v["end_headers"]),
		event:     one("acknowledgement", "event_reply", none),
		status:    one("status", "status_reply", none),
		escape:    escapes[v["escape"]],
		lineBreak: unlessNone(v["line_break"]),
		forbidden: unlessNone(v["forbidden"]),
	}
}

func parseHeaders(text string) (http.Header, error) {
	header := http.Header{}
	for line := range strings.Lines(unlessNone(text)) {
		name, value, found := strings.Cut(strings.TrimSpace(line), ":")
		value = strings.TrimSpace(value)
		switch {
		case name == "" && !found:
		case !found || !httpguts.ValidHeaderFieldName(name) || !httpguts.ValidHeaderFieldValue(value):
			return header, errors.New("must be headers such as Freeflow: FC, one on a line, or none")
		case slices.Contains([]string{"Content-Type", "Content-Length", "Transfer-Encoding", "Set-Cookie"}, http.CanonicalHeaderKey(name)):
			return header, errors.New("must not set a cookie, or the type, length or encoding of the body")
		default:
			// The name keeps its case, which some gateways mind.
			header[name] = append(header[name], value)
		}
	}
	return header, nil
}

// to returns the kind of reply that a request gets.
func (r *replies) to(kind Kind, answer Answer) *reply {
	switch {
	case kind == kindStatus:
		return &r.status
	case !kind.wantsScreen():
		return &r.event
	case answer.Open:
		return &r.ask
	}
	return &r.end
}

func (r *replies) write(out *bytes.Buffer, body template, in *fields, answer Answer) {
	for i := range body {
		out.WriteString(body[i].text)
		switch body[i].value {
		case screenValue:
			// Some aggregators refuse an empty screen.
			screen := r.escape(r.allowed(cmp.Or(answer.Screen, " ")))
			if r.lineBreak != "" {
				screen = strings.ReplaceAll(screen, r.escape("\n"), r.lineBreak)
			}
			out.WriteString(screen)
		case openValue:
			out.WriteString(strconv.FormatBool(answer.Open))
		case timeValue:
			out.WriteString(r.escape(time.Now().UTC().Format("20060102T15:04:05")))
		case requestValue:
			echo, _ := in.get(body[i].name)
			out.WriteString(r.escape(r.allowed(echo)))
		}
	}
}

func (r *replies) allowed(text string) string {
	if r.forbidden == "" {
		return text
	}
	return strings.Map(func(c rune) rune {
		if strings.ContainsRune(r.forbidden, c) {
			return ' '
		}
		return c
	}, text)
}

var escapes = map[string]func(string) string{
	none: func(text string) string { return text },
	"json": func(text string) string {
		// Text always encodes.
		quoted, _ := json.Marshal(text)
		return string(quoted[1 : len(quoted)-1])
	},
	"xml":     func(text string) string { return xmlEscapes.Replace(strings.Map(xmlCharacter, text)) },
	"percent": func(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") },
}

// xmlEscapes leaves line breaks as they are, unlike xml.EscapeText, for gateways that only search for their tags.
var xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "'", "&apos;")

func xmlCharacter(c rune) rune {
	if c < ' ' && c != '\n' || c == 0xFFFE || c == 0xFFFF {
		return ' '
	}
	return c
}

package aggregator

import (
	"bytes"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"sync"

	"github.com/starhash/starhash/internal/gateway/setting"
)

// Trial is how a pasted request would be read.
type Trial struct {
	// Problem says why it cannot be read, if it cannot. Fits is then a dialect that reads it, or empty.
	Problem, Fits string
	// Kind is in words: dial, answer, dial or answer, hang-up, time-out, failure or status.
	Kind                                   string
	Session, MSISDN, Dial, Input, Sequence string
	// Replies are those that it could get, with sample screens.
	Replies []Reply
}

// Reply is a reply as the aggregator would get it.
type Reply struct {
	// What is continue, end, acknowledgement or status.
	What   string
	Header http.Header
	Body   string
}

// Try reads a whole HTTP request, a URL or a body under an account's settings. It runs nothing.
func Try(values setting.Values, pasted string) Trial {
	if len(pasted) > maxBody+MaxHeaderBytes {
		return Trial{Problem: unreadable(errTooLarge, "")}
	}
	if strings.HasPrefix(strings.TrimSpace(pasted), "curl ") {
		return Trial{Problem: "this is a curl command; paste only its address or its data"}
	}
	f := newFormat(values)
	in := &fields{request: readPasted(pasted)}
	p, err := f.read(in)
	if err != nil {
		fits := dialectOf(in.request)
		return Trial{Problem: unreadable(err, fits), Fits: fits}
	}
	trial := Trial{Kind: string(p.Kind), Session: p.Session, MSISDN: p.MSISDN, Dial: p.Dial, Input: p.Input, Sequence: p.Sequence}
	answers := []Answer{{Screen: "Welcome\n1. Buy & pay\n2. Help", Open: true}, {Screen: "Thank you"}}
	if !p.Kind.wantsScreen() {
		answers = []Answer{{Open: p.Kind == kindStatus}}
	}
	for _, answer := range answers {
		var body bytes.Buffer
		reply := f.replies.to(p.Kind, answer)
		f.replies.write(&body, reply.body, in, answer)
		trial.Replies = append(trial.Replies, Reply{reply.what, reply.header, body.String()})
	}
	return trial
}

var (
	requestLine = regexp.MustCompile(`^(?:[A-Z]{3,7} +)?(https?://\S+|[/?]\S*)(?: +HTTP/\S+)?\s*$`)
	headerLine  = regexp.MustCompile(`^([A-Za-z][\w-]*): *(.*)$`)
	// ourAddress is what comes before the part of a path that is the aggregator's.
	ourAddress = regexp.MustCompile(`^(?:https?://[^/]*)?(?:.*?` + Prefix + `[^/]+/[^/]+)?/?`)
)

// readPasted is more lenient than http.ReadRequest: a person leaves out the version, the length or the blank line.
func readPasted(pasted string) request {
	r := request{header: http.Header{}}
	rest := strings.TrimSpace(strings.ReplaceAll(pasted, "\r\n", "\n"))
	line, after, _ := strings.Cut(rest, "\n")
	if match := requestLine.FindStringSubmatch(line); match != nil {
		r.path, r.query, _ = strings.Cut(match[1], "?")
		r.path = ourAddress.ReplaceAllString(r.path, "")
		rest = after
	}
	for {
		line, after, _ = strings.Cut(rest, "\n")
		match := headerLine.FindStringSubmatch(line)
		if match == nil {
			r.body = strings.TrimSpace(rest)
			return r
		}
		r.header.Add(match[1], strings.TrimSpace(match[2]))
		rest = after
	}
}

var presets = sync.OnceValue(func() (formats []*format) {
	for _, d := range Dialects {
		formats = append(formats, newFormat(setting.Resolve(d.Apply(Settings), nil)))
	}
	return formats
})

// dialectOf returns the first dialect that reads a request, or "".
func dialectOf(r request) string {
	for i, f := range presets() {
		in := &fields{request: r}
		// A query suits every kind of body, so a dialect must not be named for the fields of that alone.
		if _, err := f.read(in); err == nil && (f.body == "form" || r.body != "" || r.query == "") {
			return Dialects[i].Name
		}
	}
	return ""
}

func unreadable(err error, fits string) string {
	words := fmt.Sprintf("the request cannot be read: %v", err)
	if fits != "" {
		words += ". It fits the dialect " + fits
	}
	return words
}

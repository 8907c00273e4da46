// Package aggregator owns what each HTTP aggregator sends, and how it reads a reply.
// It follows the aggregators' own formats and shares nothing with Starhash's
// presets, so that each side checks the other.
package aggregator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// maxReply is the most bytes of a reply that are read.
const maxReply = 64 << 10

// Event is something that an aggregator may tell the application.
type Event uint8

// The events. Only Dial and Answer are answered with a screen.
const (
	Dial Event = iota
	Answer
	HangUp
	// SubscriberSlow and ApplicationSlow are time-outs.
	SubscriberSlow
	ApplicationSlow
	// Completed follows the application's last screen.
	Completed
)

// Session is what an aggregator knows of one dialogue.
type Session struct {
	// ID is digits.
	ID, MSISDN, Dial string
	Answers          []string
	// State is what the latest reply asked to be given back.
	State string
}

// input returns the dial string for a dial, and otherwise the latest answer.
func (s Session) input(event Event) string {
	switch event {
	case Dial:
		return s.Dial
	case Answer:
		return s.Answers[len(s.Answers)-1]
	}
	return ""
}

// bareDial returns the dial string without its first * and its last #.
func (s Session) bareDial() string {
	return strings.TrimSuffix(strings.TrimPrefix(s.Dial, "*"), "#")
}

// Screen is a reply, as the aggregator reads it.
type Screen struct {
	Text string
	Last bool
	// State is to be given back with the next request.
	State string
}

// Dialect is one aggregator's format.
type Dialect struct {
	// Limit is the most characters of a screen, and Deadline is how long a reply may take. Each is 0 where it is not known.
	Limit    int
	Deadline time.Duration
	// Counts says that an answer's request differs from the one before it, so that a repeat can be told.
	Counts bool

	// write returns nil for an event that the aggregator keeps to itself.
	write func(Session, Event) *request
	read  func(Session, reply) (Screen, error)
}

// Dialects holds each dialect under the name that accounts give it.
var Dialects = map[string]Dialect{
	"africastalking": {Limit: 160, Deadline: 10 * time.Second, Counts: true, write: writeAfricasTalking, read: readAfricasTalking},
	"hubtel":         {Limit: 182, Deadline: 5 * time.Second, Counts: true, write: writeHubtel, read: readHubtel},
	"arkesel":        {write: writeArkesel, read: readArkesel},
	"nalo":           {Limit: 120, write: writeNalo, read: readNalo},
	"korba":          {write: writeKorba, read: readKorba},
	"flares":         {write: writeFlares, read: readFlares},
	"flares-xml":     {Limit: 160, write: writeFlaresXML, read: readFlaresXML},
	"truroute":       {write: writeTruRoute, read: readTruRoute},
	"infobip":        {write: writeInfobip, read: readInfobip},
	"yo":             {write: writeYo, read: readYo},
}

type request struct {
	method string
	// suffix is added to the account's address.
	suffix string
	header http.Header
	body   string
}

func post(contentType, body string) *request {
	return &request{method: http.MethodPost, header: http.Header{"Content-Type": {contentType}}, body: body}
}

type reply struct {
	header http.Header
	body   []byte
}

// ErrBadReply marks a reply that the aggregator would not take, as against one that never came.
var ErrBadReply = errors.New("a bad reply")

// Reports says whether the aggregator tells the application of an event that ends a session.
func (d Dialect) Reports(event Event) bool { return d.write(Session{}, event) != nil }

// Send tells the application at address of an event, if the dialect has a request for it.
// The screen is that of a Dial or an Answer. No error quotes the address, which holds a secret.
func (d Dialect) Send(ctx context.Context, client *http.Client, address string, s Session, event Event) (Screen, error) {
	written := d.write(s, event)
	if written == nil {
		return Screen{}, nil
	}
	got, err := written.send(ctx, client, address)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err
	}
	if err != nil || event != Dial && event != Answer {
		return Screen{}, err
	}
	screen, err := d.read(s, got)
	if err != nil {
		return Screen{}, fmt.Errorf("%w: %w, in %.200q", ErrBadReply, err, got.body)
	}
	return screen, nil
}

func (r *request) send(ctx context.Context, client *http.Client, address string) (reply, error) {
	request, err := http.NewRequestWithContext(ctx, r.method, strings.TrimSuffix(address, "/")+r.suffix, strings.NewReader(r.body))
	if err != nil {
		return reply{}, err
	}
	if r.header != nil {
		request.Header = r.header
	}
	response, err := client.Do(request)
	if err != nil {
		return reply{}, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxReply))
	if err == nil && response.StatusCode/100 != 2 {
		err = fmt.Errorf("%w: status %s, with %.200q", ErrBadReply, response.Status, strings.TrimSpace(string(body)))
	}
	return reply{response.Header, body}, err
}

// CheckAddress refuses what cannot be an account's address.
func CheckAddress(address string) error {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Host == "" || strings.ContainsAny(address, "?# ") {
		return errors.New("an HTTP account's address is on its page, and is like http://127.0.0.1:8080/ussd/NAME/SECRET")
	}
	return nil
}

// ends reads the field of a reply that says whether the dialogue goes on.
func ends(field, value, goOn, end string) (bool, error) {
	if value != goOn && value != end {
		return false, fmt.Errorf("%s is neither %s nor %s", field, goOn, end)
	}
	return value == end, nil
}

package routing

import (
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

// unavailable is the last screen of a dial that reaches no menu.
const unavailable = "Sorry, this service is not available."

// Table finds the menu for a dial. It is safe for concurrent use.
type Table struct {
	preambles map[string]*branch
}

// branch is a node of a tree with one level for each part of a dial string.
type branch struct {
	code     *Code
	children map[string]*branch
}

// NewTable indexes codes that have been through Tidy.
func NewTable(codes []Code) *Table {
	root := &branch{}
	for _, code := range codes {
		dial, _ := ussd.ParseDial(code.Code)
		node := root.child(dial.Preamble)
		for _, part := range dial.Parts {
			node = node.child(part)
		}
		node.code = &code
	}
	return &Table{preambles: root.children}
}

func (b *branch) child(part string) *branch {
	if b.children == nil {
		b.children = map[string]*branch{}
	}
	if b.children[part] == nil {
		b.children[part] = &branch{}
	}
	return b.children[part]
}

// Request is a dial to be routed.
type Request struct {
	Dial       ussd.Dial
	Account    string
	Subscriber ussd.Subscriber
	// Time is in the installation's zone.
	Time time.Time
}

// Decision is where a dial goes.
type Decision struct {
	// Code is the longest code that the dial starts with, or nil.
	Code *Code
	// Rest holds the parts of the dial that follow the code.
	Rest []string
	// Menu is empty if the dial is refused; Refusal is then the screen to show,
	// and Why the reason for the record.
	Menu    string
	Refusal string
	Why     string
}

// Route decides where a dial goes.
func (t *Table) Route(request Request) Decision {
	var decision Decision
	node := t.preambles[request.Dial.Preamble]
	for i := 0; node != nil && i < len(request.Dial.Parts); i++ {
		if node = node.children[request.Dial.Parts[i]]; node != nil && node.code != nil {
			decision.Code, decision.Rest = node.code, request.Dial.Parts[i+1:]
		}
	}
	if decision.Code == nil {
		return Decision{Refusal: unavailable, Why: "no such service code"}
	}
	for i := range decision.Code.Routes {
		if route := &decision.Code.Routes[i]; route.hold(&request) {
			decision.Menu = route.Menu
			return decision
		}
	}
	decision.Refusal, decision.Why = unavailable, "no route of the code matches"
	return decision
}

func (c *Conditions) hold(request *Request) bool {
	return (len(c.Accounts) == 0 || slices.Contains(c.Accounts, request.Account)) &&
		startsWithAny(request.Subscriber.MSISDN, c.Prefixes) &&
		startsWithAny(request.Subscriber.IMSI, c.IMSIPrefixes) &&
		startsWithAny(request.Subscriber.HLR, c.HLRPrefixes) &&
		startsWithAny(request.Subscriber.VLR, c.VLRPrefixes)
}

func startsWithAny(number string, prefixes []string) bool {
	return len(prefixes) == 0 ||
		slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(number, prefix) })
}

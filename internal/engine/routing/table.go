package routing

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

// DefaultUnavailable is the last screen of a dial that reaches no menu, until an installation words its own.
const DefaultUnavailable = "Sorry, this service is not available."

// Table finds the menu for a dial. It is safe for concurrent use.
type Table struct {
	preambles   map[string]*branch
	limiter     *limiter
	unavailable string
}

// branch is a node of a tree with one level for each part of a dial string.
type branch struct {
	code *Code
	// hours holds the span of each route.
	hours    []hours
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
		node.hours = make([]hours, len(code.Routes))
		for i, route := range code.Routes {
			node.hours[i], _ = parseHours(route.Hours)
		}
	}
	return &Table{preambles: root.children, limiter: &limiter{}, unavailable: DefaultUnavailable}
}

// Next is NewTable for the table that replaces t, whose counts of dials it carries on. t may be nil.
func (t *Table) Next(codes []Code, unavailable string) *Table {
	next := NewTable(codes)
	next.unavailable = unavailable
	if t != nil {
		next.limiter = t.limiter
	}
	return next
}

// Unavailable returns the last screen of a dial that reaches no menu.
func (t *Table) Unavailable() string { return t.unavailable }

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

func (d Decision) refused(screen, why string) Decision {
	d.Menu, d.Refusal, d.Why = "", screen, why
	return d
}

// Route decides where a dial goes. It changes nothing; see Admit.
func (t *Table) Route(request Request) Decision { return t.route(&request, func(string) {}) }

// Explain is Route, and also says why each route before the chosen one was passed over.
func (t *Table) Explain(request Request) (decision Decision, passed []string) {
	decision = t.route(&request, func(why string) { passed = append(passed, why) })
	return decision, passed
}

func (t *Table) route(request *Request, pass func(why string)) Decision {
	var decision Decision
	var found *branch
	node := t.preambles[request.Dial.Preamble]
	for i := 0; node != nil && i < len(request.Dial.Parts); i++ {
		node = node.children[request.Dial.Parts[i]]
		if node != nil && node.code != nil {
			found = node
			decision.Code = node.code
			decision.Rest = request.Dial.Parts[i+1:]
		}
	}
	if found == nil {
		return decision.refused(t.unavailable, "no such service code")
	}
	code := found.code
	if why := code.bars(request.Subscriber.MSISDN); why != "" {
		return decision.refused(t.unavailable, why)
	}
	if code.Maintenance != "" {
		return decision.refused(code.Maintenance, "the code is closed for maintenance")
	}
	taken := 0
	for i := range code.Routes {
		route := &code.Routes[i]
		why := route.unmet(request, found.hours[i])
		if why == "" && route.Percent != nil {
			taken += *route.Percent
			if percentile(code.Code, request.Subscriber.MSISDN) >= taken {
				why = "the subscriber is outside its share"
			}
		}
		if why == "" {
			decision.Menu = route.Menu
			return decision
		}
		pass(why)
	}
	return decision.refused(t.unavailable, "no route of the code matches")
}

// percentile places a subscriber from 0 to 99, alike on every node and after a restart.
func percentile(code, msisdn string) int {
	sum := sha256.Sum256([]byte(code + msisdn))
	return int(binary.BigEndian.Uint32(sum[:]) % 100)
}

// bars says why a number may not dial the code, if it may not.
func (a *Access) bars(number string) string {
	switch {
	case listed(a.Deny, number):
		return "the number is on the code's deny list"
	case len(a.Allow) > 0 && !listed(a.Allow, number):
		return "the number is not on the code's allow list"
	}
	return ""
}

// unmet names the first condition that does not hold, the share aside.
func (c *Conditions) unmet(request *Request, span hours) string {
	who := &request.Subscriber
	switch {
	case len(c.Accounts) > 0 && !slices.Contains(c.Accounts, request.Account):
		return "it is for other accounts"
	case !startsWithAny(who.MSISDN, c.Prefixes):
		return "the number has none of its prefixes"
	case len(c.Numbers) > 0 && !listed(c.Numbers, who.MSISDN):
		return "the number is not on its list"
	case !startsWithAny(who.IMSI, c.IMSIPrefixes):
		return "the IMSI has none of its prefixes"
	case !startsWithAny(who.HLR, c.HLRPrefixes):
		return "the HLR has none of its prefixes"
	case !startsWithAny(who.VLR, c.VLRPrefixes):
		return "the VLR has none of its prefixes"
	case len(c.RoamingOutside) > 0 && (who.VLR == "" || startsWithAny(who.VLR, c.RoamingOutside)):
		return "the subscriber is not known to be roaming"
	case len(c.Days) > 0 && !slices.Contains(c.Days, dayNames[request.Time.Weekday()]):
		return "it is for other days"
	case c.Hours != "" && !span.holds(request.Time.Hour()*60+request.Time.Minute()):
		return "it is for other hours"
	}
	return ""
}

func listed(sorted []string, number string) bool {
	_, found := slices.BinarySearch(sorted, number)
	return found
}

func startsWithAny(number string, prefixes []string) bool {
	return len(prefixes) == 0 ||
		slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(number, prefix) })
}

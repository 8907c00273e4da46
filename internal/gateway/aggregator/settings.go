package aggregator

import (
	"errors"
	"mime"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/ussd"
)

// none empties a setting whose default is not empty.
const none = "none"

// Settings lists every setting of an HTTP account, with the defaults of africastalking.
var Settings = slices.Concat([]setting.Setting{
	{Key: "allowed_addresses", Label: "Allowed addresses", Kind: setting.Lines, Max: 4000, Rule: ruleOf(parseAddresses),
		Help: "The IP addresses or ranges that may call, such as 192.0.2.0/24. Leave it empty to allow any that has the secret."},
	{Key: "service_code", Label: "Service code", Kind: setting.Text, Max: 40, Rule: checkServiceCode, Advanced: true,
		Help: "The code of a dial whose request names none, such as *123#."},
	{Key: "repeat_window", Label: "Same answer again within", Kind: setting.Duration, Default: "0s", Max: int64(5 * time.Second),
		Help: "Where requests are neither joined nor numbered, the same answer this soon after our reply is a repeat. Give 1s for live traffic, since only a script is that quick."},
	setting.IdleTimeout,
	{Key: "reply_timeout", Label: "Reply deadline", Kind: setting.Duration, Default: "10s", Min: setting.Shortest, Max: int64(2 * time.Minute), Advanced: true,
		Help: "How long the aggregator waits for our reply. One always leaves before that."},
	{Key: "screen_size", Label: "Screen size", Kind: setting.Number, Default: "160", Min: 60, Max: 182, Advanced: true,
		Help: "The most characters in a screen. Longer ones are paged."},
	{Key: "unicode", Label: "Any alphabet", Kind: setting.Switch, Default: "true", Advanced: true,
		Help: "Send characters outside the GSM alphabet, on screens of under half the size. Otherwise they are replaced."},
	{Key: "max_sessions", Label: "Most open sessions", Kind: setting.Number, Default: "200000", Min: 1, Max: 2_000_000, Advanced: true,
		Help: "Further dials get the busy screen."},
	{Key: "notice_prompt", Label: "Line under a notice", Kind: setting.Text, Default: "1. OK", Max: 30, Advanced: true,
		Help: "A notice waits for any answer. This line is added where it fits, unless it is none."},
	{Key: "lost_screen", Label: "When a session is over", Kind: setting.Text, Default: "Sorry, your session has ended. Please dial again.", Max: 160, Advanced: true,
		Help: "The last screen for an answer whose session we no longer have."},
	{Key: "late_screen", Label: "When we are late", Kind: setting.Text, Default: "Sorry, this is taking too long. If you asked for something, check whether it came before you try again.", Max: 160, Advanced: true,
		Help: "The last screen when the menu has none by the deadline."},
	setting.Phase1Refusal,
	setting.Country,
	setting.NetworkCode,
}, ofFormat(requestSettings), ofFormat(replySettings))

var requestSettings = []setting.Setting{
	{Key: "body", Label: "A request is", Kind: setting.Choice, Default: "form", Choices: []string{"form", "json", "xml"},
		Help: "A form may be in the query or in the body."},
	fieldSetting("session_field", "Session", "sessionId", "The field with the session's id. With none, the number names the session."),
	fieldSetting("number_field", "Number", "phoneNumber", "The field with the subscriber's number."),
	fieldSetting("code_field", "Code", "serviceCode", "The field with the code that was dialled, or none."),
	fieldSetting("input_field", "Input", "text", "The field with the answer. On a dial it may hold the dial string."),
	fieldSetting("sequence_field", "Sequence", none, "A field that is the same in a request and its repeat, and differs in the next request."),
	fieldSetting("imsi_field", "IMSI", none, "The field with the subscriber's IMSI."),
	{Key: "input", Label: "The input is", Kind: setting.Choice, Default: "joined", Choices: []string{"joined", "latest"},
		Help: "Every answer so far with stars between them, or only the latest."},
	{Key: "dial_parts", Label: "A dial's input follows the code", Kind: setting.Switch, Default: "false",
		Help: "Take digits in a dial's input for the rest of the dial string."},
	conditionSetting("dial_when", "A dial has", "text =", "What marks a dial."),
	conditionSetting("answer_when", "An answer has", "text", "What marks an answer."),
	conditionSetting("hangup_when", "A hang-up has", "status = Success | Incomplete", "What marks a hang-up, or the end of a session."),
	conditionSetting("timeout_when", "A time-out has", none, "What marks a time-out."),
	conditionSetting("failure_when", "A failure has", "status", "What marks a session that failed."),
	conditionSetting("status_when", "A status request has", none, "What marks a question whether the session is open."),
	{Key: "unmarked", Label: "Any other request is", Kind: setting.Choice, Default: "refused", Choices: []string{"refused", "guessed"},
		Help: "A guess takes it for a dial if its session is new and it names one of our codes, and otherwise for an answer."},
}

var replySettings = []setting.Setting{
	{Key: "reply_type", Label: "Content type", Kind: setting.Text, Default: "text/plain; charset=utf-8", Max: 100, Rule: setting.CheckPrintable,
		Help: "The Content-Type of our replies."},
	{Key: "escape", Label: "Escape values as", Kind: setting.Choice, Default: none, Choices: []string{none, "json", "xml", "percent"},
		Help: "How the screen and other values are written into a reply."},
	templateSetting("continue_reply", "Reply that asks", "CON {{ screen }}", "The body of a screen that waits for an answer."),
	templateSetting("end_reply", "Reply that ends", "END {{ screen }}", "The body of a last screen."),
	templateSetting("event_reply", "Reply to an event", none, "The body of our reply to a hang-up, a time-out or a failure."),
	templateSetting("status_reply", "Reply to a status request", none, "The body of our reply to that, in which {{ open }} is true or false."),
	{Key: "continue_headers", Label: "Headers that ask", Kind: setting.Lines, Default: none, Max: 1000, Rule: ruleOf(parseHeaders),
		Help: "Headers of a reply that asks, one on a line."},
	{Key: "end_headers", Label: "Headers that end", Kind: setting.Lines, Default: none, Max: 1000, Rule: ruleOf(parseHeaders),
		Help: "Headers of a reply that ends."},
	{Key: "line_break", Label: "Line break", Kind: setting.Text, Default: none, Max: 10,
		Help: "What stands for a line break in a screen, if not the character itself."},
	{Key: "forbidden", Label: "Forbidden characters", Kind: setting.Text, Default: none, Max: 40,
		Help: "Characters that become spaces in a screen or another value."},
	{Key: "dial_may_end", Label: "A first screen may be the last", Kind: setting.Switch, Default: "true",
		Help: "Otherwise it is sent as a question, and again as the last screen after any answer."},
}

func ofFormat(settings []setting.Setting) []setting.Setting {
	for i := range settings {
		settings[i].Advanced = true
		settings[i].Format = true
	}
	return settings
}

func fieldSetting(key, label, preset, help string) setting.Setting {
	return setting.Setting{Key: key, Label: label + " field", Kind: setting.Text, Default: preset, Max: 200, Rule: ruleOf(parseNames), Help: help}
}

func conditionSetting(key, label, preset, help string) setting.Setting {
	return setting.Setting{Key: key, Label: label, Kind: setting.Text, Default: preset, Max: 400, Rule: ruleOf(parseCondition), Help: help}
}

func templateSetting(key, label, preset, help string) setting.Setting {
	return setting.Setting{Key: key, Label: label, Kind: setting.Lines, Default: preset, Max: 4000, Rule: ruleOf(parseTemplate), Help: help}
}

func ruleOf[T any](parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		_, err := parse(text)
		return err
	}
}

func unlessNone(text string) string {
	if text == none {
		return ""
	}
	return text
}

func checkServiceCode(code string) error {
	if _, err := ussd.ParseDial(code); err != nil {
		return errors.New("must be a code such as *123#")
	}
	return nil
}

func parseAddresses(text string) (ranges []netip.Prefix, err error) {
	for _, word := range strings.Fields(strings.NewReplacer(",", " ", ";", " ").Replace(text)) {
		prefix, err := netip.ParsePrefix(word)
		if address, notOne := netip.ParseAddr(word); notOne == nil {
			prefix, err = address.Unmap().Prefix(address.Unmap().BitLen())
		}
		if err != nil {
			return nil, errors.New("must be IP addresses or ranges, such as 192.0.2.7 or 192.0.2.0/24")
		}
		ranges = append(ranges, prefix)
	}
	return ranges, nil
}

func limitsOf(v setting.Values) ussd.Limits {
	size := v.Int("screen_size")
	limits := ussd.Limits{Alphabet: ussd.GSM, Octets: uint8(size), Septets: uint8(size)}
	if v.On("unicode") {
		// A character takes 16 bits in place of 7.
		limits.Wide = uint8((size*7 + 8) / 16)
	}
	return limits
}

// conflicts returns, by key, what is wrong with settings that are each valid alone.
func conflicts(v setting.Values) map[string]string {
	found := map[string]string{}
	for _, key := range []string{"number_field", "input_field"} {
		if v[key] == none {
			found[key] = "must name a field"
		}
	}
	if _, _, err := mime.ParseMediaType(v["reply_type"]); err != nil || !strings.Contains(v["reply_type"], "/") {
		found["reply_type"] = "must be a type such as text/plain"
	}
	for _, key := range []string{"dial_when", "answer_when"} {
		if v[key] == none && v["unmarked"] == "refused" {
			found[key] = "needs a condition, unless unmarked is guessed"
		}
	}
	if v["session_field"] == none && v["dial_when"] == none {
		found["dial_when"] = "needs a condition where there is no session_field"
	}
	for _, key := range []string{"continue_reply", "end_reply"} {
		if body, _ := parseTemplate(v[key]); !body.hasScreen() {
			found[key] = "must hold {{ screen }}"
		}
	}
	if v["continue_reply"] == v["end_reply"] && v["continue_headers"] == v["end_headers"] {
		found["end_reply"] = "must differ from continue_reply, unless their headers differ"
	}
	for word, escape := range map[string]string{"json": "json", "xml": "xml", "html": "xml", "urlencoded": "percent"} {
		if strings.Contains(strings.ToLower(v["reply_type"]), word) && v["escape"] != escape {
			found["escape"] = "must be " + escape + " for this reply_type, or a screen could break the reply"
		}
	}
	return found
}

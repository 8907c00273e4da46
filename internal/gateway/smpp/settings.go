package smpp

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/setting"
)

// The longest login and password of a bind.
const (
	MaxLogin    = 15
	MaxPassword = 8
)

// Session says which fields tell one dialogue from another.
type Session string

// The ways to name a session. All but the first use the subscriber's number too.
const (
	ByID          Session = "id"
	ByNumberAndID Session = "number+id"
	ByInfoOctet   Session = "number+info8"
	ByInfoBits    Session = "number+info15"
	ByReference   Session = "number+reference"
	ByNumber      Session = "number"
)

// Addressing says what goes in the addresses of our submit_sm.
type Addressing string

// The ways to address a reply. All but the first send it to the subscriber's number.
const (
	NoAddresses     Addressing = "empty"
	DestinationOnly Addressing = "destination"
	Swapped         Addressing = "swapped"
	FromDialString  Addressing = "dial-string"
	FromShortCode   Addressing = "short-code"
)

// Settings lists every setting of an SMPP account, with the defaults of comverse.
var Settings = slices.Concat([]setting.Setting{
	{Key: "bind", Label: "Bind as", Kind: setting.Choice, Default: "transceiver", Choices: []string{"transceiver", "pair"},
		Help: "A pair is a transmitter and a receiver, and counts as one connection."},
	{Key: "keepalive", Label: "Keep-alive", Kind: setting.Duration, Default: "30s", Min: setting.Shortest, Max: int64(time.Hour),
		Help: "The time between one enquire_link and the next."},
}, bind.Settings, []setting.Setting{
	{Key: "inactivity_timeout", Label: "Inactivity time-out", Kind: setting.Duration, Default: "0s", Max: int64(24 * time.Hour), Advanced: true,
		Help: "Bind again after hearing nothing for this long. 0s leaves it to the keep-alive."},
	{Key: "submit_timeout", Label: "Submit time-out", Kind: setting.Duration, Default: "3m", Min: setting.Shortest, Max: int64(30 * time.Minute), Advanced: true,
		Help: "How long to wait for a submit_sm_resp. Some gateways send it only when the subscriber answers."},
	{Key: "window", Label: "Window", Kind: setting.Number, Default: "0", Max: 10_000, Advanced: true,
		Help: "The most submit_sm that await a response on one connection. 0 is no limit."},
	{Key: "window_hold", Label: "Window hold", Kind: setting.Duration, Default: "500ms", Min: setting.Shortest, Max: int64(time.Minute), Advanced: true,
		Help: "How long an unanswered submit_sm keeps its place in the window, so that slow subscribers do not fill it."},
	{Key: "alphabet", Label: "Alphabet", Kind: setting.Choice, Default: "latin1", Choices: []string{"latin1", "gsm", "ascii"}, Advanced: true,
		Help: "What data_coding 0 and 15 mean. If @ shows wrongly on a handset, try gsm."},
	{Key: "data_coding", Label: "Coding of plain text", Kind: setting.Choice, Default: "0", Choices: []string{"0", "1", "3", "4", "15"}, Advanced: true,
		Help: "The data_coding of screens that need no UCS-2."},
	{Key: "wide_coding", Label: "Coding of UCS-2", Kind: setting.Choice, Default: "8", Choices: []string{"8", "72", "none"}, Advanced: true,
		Help: "The data_coding of all other screens. With none, their characters are replaced."},
	{Key: "screen_octets", Label: "Screen size", Kind: setting.Number, Default: "160", Min: 60, Max: 182, Advanced: true,
		Help: "The most octets in a screen. UCS-2 holds half as many characters, and never more than 80."},
	{Key: "language_indicator", Label: "Name the language", Kind: setting.Switch, Default: "true", Advanced: true,
		Help: "Send language_indicator with each screen whose language is known."},
	{Key: "service_type", Label: "Service type", Kind: setting.Text, Default: "USSD", Max: 5, Rule: setting.CheckPrintable, Advanced: true,
		Help: "The service_type that we send, or none. Any is accepted from the gateway."},
	{Key: "push_ton", Label: "TON of a push", Kind: setting.Number, Default: "1", Max: 6, Advanced: true,
		Help: "The type of the subscriber's number in a push. 1 is international."},
	{Key: "push_npi", Label: "NPI of a push", Kind: setting.Number, Default: "1", Max: 18, Advanced: true,
		Help: "The numbering plan of that number. 1 is E.164."},
	{Key: "session", Label: "A session is", Kind: setting.Choice, Default: string(ByID), Advanced: true,
		Choices: []string{string(ByID), string(ByNumberAndID), string(ByInfoOctet), string(ByInfoBits), string(ByReference), string(ByNumber)},
		Help:    "id is TLV 0x1501, info8 and info15 are the first 8 or 15 bits of 0x1383, and reference is 0x0204."},
	{Key: "addresses", Label: "Our addresses", Kind: setting.Choice, Default: string(NoAddresses), Advanced: true,
		Choices: []string{string(NoAddresses), string(DestinationOnly), string(Swapped), string(FromDialString), string(FromShortCode)},
		Help:    "All but empty send a reply to the subscriber's number. The last three also say what its source is."},
	{Key: "begin_ops", Label: "Operations that begin", Kind: setting.Text, Default: "1", Max: 60, Rule: checkOps, Advanced: true,
		Help: "The ussd_service_op values of a dial, with commas between them."},
	{Key: "input_ops", Label: "Operations that answer", Kind: setting.Text, Default: "18", Max: 60, Rule: checkOps, Advanced: true,
		Help: "The values of a subscriber's answer."},
	{Key: "hangup_ops", Label: "Operations that hang up", Kind: setting.Text, Default: "129", Max: 60, Rule: checkOps, Advanced: true,
		Help: "The values of a hang-up, or none."},
	{Key: "hangup_bit", Label: "End bit hangs up", Kind: setting.Switch, Default: "false", Advanced: true,
		Help: "Take the end bit of 0x1383 from the gateway as a hang-up."},
	{Key: "ask_op", Label: "Operation to ask", Kind: setting.Number, Default: "2", Max: 255, Advanced: true,
		Help: "The ussd_service_op of a screen that waits for an answer."},
	{Key: "end_op", Label: "Operation to end", Kind: setting.Number, Default: "17", Max: 255, Advanced: true,
		Help: "The value of a last screen."},
	{Key: "end_bit", Label: "Send the end bit", Kind: setting.Switch, Default: "false", Advanced: true,
		Help: "Set the end bit of 0x1383 when we end a session."},
	{Key: "release_op", Label: "Operation to release", Kind: setting.Text, Default: "128", Max: 4, Rule: checkOneOp, Advanced: true,
		Help: "The value that ends a session without a screen. With none, an empty last screen does."},
	{Key: "last_message", Label: "Last message operations", Kind: setting.Switch, Default: "true", Advanced: true,
		Help: "End a push with operation 130 or 131. Otherwise we wait for the handset, then release."},
})

// Dialects lists the presets, the default first.
var Dialects = []setting.Dialect{
	{Name: "comverse", Title: "Comverse SMPP+"},
	dialect("eyeline", "Eyeline", ByNumberAndID, DestinationOnly, "release_op", "128"),
	dialect("generic", "Generic SMPP 3.4", ByInfoOctet, Swapped, "hangup_ops", none, "hangup_bit", "true"),
	dialect("tata", "Tata", ByInfoOctet, Swapped,
		"input_ops", "18, 2", "hangup_ops", none, "hangup_bit", "true", "end_op", "2", "end_bit", "true"),
	dialect("6d", "6D Technologies", ByInfoBits, FromDialString, "hangup_bit", "true", "end_bit", "true"),
	dialect("mica", "Mica", ByReference, FromDialString),
	dialect("huawei", "Huawei SMPP", ByNumber, FromShortCode, "hangup_ops", "33", "end_bit", "true", "release_op", "32"),
}

// dialect makes a preset without Comverse's extensions, then applies keys and values.
func dialect(name, title string, session Session, addresses Addressing, pairs ...string) setting.Dialect {
	preset := map[string]string{
		"session": string(session), "addresses": string(addresses),
		"release_op": none, "last_message": "false", "language_indicator": "false",
	}
	for pair := range slices.Chunk(pairs, 2) {
		preset[pair[0]] = pair[1]
	}
	return setting.Dialect{Name: name, Title: title, Preset: preset}
}

const none = "none"

func parseOps(text string) ([]Op, error) {
	if text == none {
		return nil, nil
	}
	var ops []Op
	for _, field := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		n, err := setting.ParseNumber(field)
		if err != nil || n < 0 || n > 255 {
			return nil, errors.New("must be numbers from 0 to 255 with commas between them, or none")
		}
		ops = append(ops, Op(n))
	}
	return ops, nil
}

func checkOps(text string) error {
	_, err := parseOps(text)
	return err
}

func checkOneOp(text string) error {
	if ops, err := parseOps(text); err != nil || len(ops) > 1 {
		return errors.New("must be a number from 0 to 255, or none")
	}
	return nil
}

// Conflicts returns, by key, what is wrong with settings that are each valid alone.
func Conflicts(v setting.Values) map[string]string {
	conflicts := map[string]string{}
	if quiet := v.Duration("inactivity_timeout"); quiet > 0 && quiet <= v.Duration("keepalive") {
		conflicts["inactivity_timeout"] = "must be longer than keepalive, or 0s"
	}
	if v.Int("ask_op") == v.Int("end_op") && !v.On("end_bit") {
		conflicts["end_op"] = "must differ from ask_op unless end_bit is on"
	}
	used := map[Op]string{}
	for _, key := range []string{"begin_ops", "input_ops", "hangup_ops"} {
		ops, _ := parseOps(v[key])
		if len(ops) == 0 && key != "hangup_ops" {
			conflicts[key] = "needs at least one value"
		}
		for _, op := range ops {
			if other := used[op]; other != "" && other != key {
				conflicts[key] = "must not share a value with " + other
			}
			used[op] = key
		}
	}
	return conflicts
}

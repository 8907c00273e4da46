package aggregator

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/ussd"
)

// The most bytes in a field. Joined input holds a whole session's answers.
const (
	maxID     = 200
	maxInput  = 2000
	maxNumber = 20
)

// format is an account's settings for requests and replies, ready to use.
type format struct {
	values setting.Values

	body                                         string
	session, number, code, input, sequence, imsi names
	// marks are tried in order.
	marks                     []mark
	guessed, joined, dialPart bool
	serviceCode               string
	repeatWindow              time.Duration

	replies replies
}

type mark struct {
	kind Kind
	when condition
}

// newFormat takes settings that have been checked.
func newFormat(v setting.Values) *format {
	named := func(key string) names {
		all, _ := parseNames(v[key])
		return all
	}
	marked := func(kind Kind, key string) mark {
		when, _ := parseCondition(v[key])
		return mark{kind, when}
	}
	return &format{
		values: v, body: v["body"],
		session: named("session_field"), number: named("number_field"), code: named("code_field"),
		input: named("input_field"), sequence: named("sequence_field"), imsi: named("imsi_field"),
		marks: []mark{
			marked(kindTimeOut, "timeout_when"), marked(kindHangUp, "hangup_when"), marked(kindFailure, "failure_when"),
			marked(kindStatus, "status_when"), marked(kindDial, "dial_when"), marked(kindAnswer, "answer_when"),
		},
		guessed: v["unmarked"] == "guessed", joined: v["input"] == "joined", dialPart: v.On("dial_parts"),
		serviceCode:  v["service_code"],
		repeatWindow: v.Duration("repeat_window"),
		replies:      newReplies(v),
	}
}

// read takes a request apart. An error continues "the request cannot be read: ", and quotes nothing of it.
func (f *format) read(in *fields) (p Press, err error) {
	if err := in.parse(f.body); err != nil {
		return p, err
	}
	p.Kind = f.kindOf(in)
	session, _ := in.first(f.session)
	number, _ := in.first(f.number)
	p.MSISDN = plainNumber(number)
	// Some gateways give the number in place of an id.
	if session != number {
		p.Session = strings.TrimSpace(session)
	}
	input, hasInput := in.first(f.input)
	p.Sequence, _ = in.first(f.sequence)
	switch {
	case f.body == "form" && session == "" && number == "" && isDocument(in.body):
		return p, errors.New("its body is JSON or XML, and the account expects a form")
	case f.session != nil && strings.TrimSpace(session) == "":
		return p, f.lacks("session_field")
	case p.MSISDN == "" && (p.Session == "" || p.Kind == kindDial || p.Kind == kindUnmarked):
		return p, f.lacks("number_field")
	case p.MSISDN != "" && (len(p.MSISDN) > maxNumber || !ussd.IsDigits(p.MSISDN)):
		return p, fmt.Errorf("its %s is not a number of up to %d digits", f.values["number_field"], maxNumber)
	case p.Kind == "":
		return p, fmt.Errorf("it is neither a dial (%s) nor an answer (%s)", f.values["dial_when"], f.values["answer_when"])
	case len(p.Session) > maxID || len(p.Sequence) > maxID:
		return p, fmt.Errorf("its session id or sequence is over %d bytes", maxID)
	case !p.Kind.wantsScreen():
		return p, nil
	case !hasInput && p.Kind != kindDial:
		return p, f.lacks("input_field")
	case len(input) > maxInput:
		return p, fmt.Errorf("its %s is over %d bytes", f.values["input_field"], maxInput)
	}
	p.Input = input
	if p.Kind == kindAnswer {
		return p, nil
	}
	code, _ := in.first(f.code)
	p.Dial = f.dialString(code, input)
	if imsi, _ := in.first(f.imsi); len(imsi) <= maxNumber && ussd.IsDigits(imsi) {
		p.IMSI = imsi
	}
	if len(p.Dial) > maxID {
		if p.Kind == kindDial {
			return p, errors.New("its dial string is longer than any handset sends")
		}
		p.Dial = ""
	}
	return p, nil
}

func isDocument(body string) bool {
	body = strings.TrimSpace(body)
	return strings.HasPrefix(body, "{") || strings.HasPrefix(body, "<")
}

func (f *format) lacks(key string) error { return errors.New("it has no " + f.values[key]) }

func (f *format) kindOf(in *fields) Kind {
	for i := range f.marks {
		if f.marks[i].when.holds(in) {
			return f.marks[i].kind
		}
	}
	if f.guessed {
		return kindUnmarked
	}
	return ""
}

// plainNumber allows for a + that a form has turned into a space.
func plainNumber(number string) string {
	return strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(number), "tel:"), "+")
}

// dialString joins a dial's code and input, and restores the * and # that were left out. It is empty if neither is a dial.
func (f *format) dialString(code, input string) string {
	typed, inputErr := ussd.ParseDial(input)
	if inputErr == nil && strings.ContainsAny(strings.TrimSpace(input)[:1], "*#") {
		return typed.String()
	}
	dial, err := ussd.ParseDial(code)
	if err != nil {
		dial, err = ussd.ParseDial(f.serviceCode)
	}
	switch {
	case err != nil && inputErr != nil:
		return ""
	case err != nil, inputErr == nil && beginsWith(typed, dial):
		typed.Preamble = cmp.Or(dial.Preamble, typed.Preamble)
		return typed.String()
	case inputErr == nil && f.dialPart:
		dial.Parts = append(dial.Parts, typed.Parts...)
	}
	return dial.String()
}

func beginsWith(dial, code ussd.Dial) bool {
	return strings.HasPrefix(strings.Join(dial.Parts, "*")+"*", strings.Join(code.Parts, "*")+"*")
}

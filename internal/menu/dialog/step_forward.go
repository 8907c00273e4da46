package dialog

import (
	"net/url"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

type forwardStep menu.ForwardPlan

func init() {
	register(menu.ForwardType, func(p *menu.ForwardPlan) behaviour { return (*forwardStep)(p) })
}

// relay is a dialogue with another application.
type relay struct {
	Answers []string `json:"answers,omitempty"`
	// Screen is the application's last reply, and Ended says that it began with END.
	Screen string `json:"screen,omitempty"`
	Ended  bool   `json:"ended,omitempty"`
}

func (w *walk) relay() *relay {
	if w.ensureExtras().Relay == nil {
		w.extras.Relay = new(relay)
	}
	return w.extras.Relay
}

func (f *forwardStep) enter(w *walk) {
	typed := w.relay().Answers
	text := strings.Join(typed, "*")
	if len(text) > MaxStateSize {
		w.mistake("the answers to the application come to more than %d KB", MaxStateSize>>10)
	}
	forward := &Forward{Service: f.Service, Path: f.Path, Form: url.Values{
		"sessionId":   {w.env.sessionID()},
		"serviceCode": {w.env.Code},
		"phoneNumber": {"+" + w.MSISDN()},
		"networkCode": {w.env.NetworkCode},
		"text":        {text},
	}}
	if len(typed) < len(f.Sample) {
		forward.Sample = f.Sample[len(typed)]
	}
	// Any of the application's screens may change something, so each request is treated as a change.
	// Its first screen is fetched for a push too, and each later one follows an answer.
	if len(typed) > 0 && w.commit() || len(typed) == 0 && w.mayRun() {
		f.noteRequest(w, text)
		w.finish(Result{Kind: DoForward, Forward: forward}, waiting)
	}
}

// ParseForwardReply splits an application's reply into its screen and whether that is the last.
func ParseForwardReply(reply string) (screen string, ended, ok bool) {
	reply = strings.TrimLeft(reply, "\uFEFF \t\r\n")
	word := reply[:min(len(reply), 3)]
	screen = reply[len(word):]
	ok = (word == "CON" || word == "END") && (screen == "" || strings.ContainsAny(screen[:1], " \r\n"))
	return screen, word == "END", ok
}

func (f *forwardStep) resume(w *walk, outcome Input) {
	screen, ended, ok := ParseForwardReply(outcome.Text)
	f.noteReply(w, outcome.Text, outcome.OK && ok, ended)
	if !outcome.OK || !ok {
		w.ensureExtras().Relay = nil
		w.fail(f.Failed)
		return
	}
	w.relay().Screen = screen
	w.relay().Ended = ended
	w.page = 0
	w.present(f)
}

func (f *forwardStep) compose(w *walk) *layout {
	s := &layout{kind: Ask, text: formula.Rendered{Text: w.relay().Screen}, secret: f.Secret}
	if w.relay().Ended {
		s.kind = Last
	}
	// Once it has an answer, the application may show it back.
	if f.Secret && len(w.relay().Answers) > 0 {
		s.text.Masked = Mask
	}
	return s
}

func (f *forwardStep) accept(_ *walk, _ *layout, typed string) (answer, bool) {
	return answer{value: typed}, true
}

func (f *forwardStep) take(w *walk, a answer) {
	w.relay().Answers = append(w.relay().Answers, formula.Text(a.value))
}

package dialog

// Forwarded is what a forward step's application is told when the session has ended.
type Forwarded struct {
	Service string `json:"service"`
	Path    string `json:"path"`
	// Requests counts the turns. Input is the last text that was sent, and Reply the last that came back.
	// A secret step leaves both empty.
	Requests int    `json:"requests"`
	Input    string `json:"input,omitempty"`
	Reply    string `json:"reply,omitempty"`
	// Ended says that the application gave its last screen, and Failed that it gave no screen.
	Ended  bool `json:"ended,omitempty"`
	Failed bool `json:"failed,omitempty"`
}

// Forwarded returns nil unless the dialogue has been through a forward step with on_end.
func (s *State) Forwarded() *Forwarded {
	if s.extras == nil {
		return nil
	}
	return s.extras.Forwarded
}

func (f *forwardStep) noteRequest(w *walk, input string) {
	if f.OnEnd == "" {
		return
	}
	if len(w.relay().Answers) == 0 || w.extras.Forwarded == nil {
		w.extras.Forwarded = &Forwarded{Service: f.Service, Path: f.OnEnd}
	}
	w.extras.Forwarded.Requests++
	if !f.Secret {
		w.extras.Forwarded.Input = input
	}
}

func (f *forwardStep) noteReply(w *walk, reply string, ok, ended bool) {
	forwarded := w.Forwarded()
	if f.OnEnd == "" || forwarded == nil {
		return
	}
	forwarded.Failed = !ok
	forwarded.Ended = ok && ended
	if ok && !f.Secret {
		forwarded.Reply = reply
	}
}

package engine

import "strings"

// failedCall begins the detail of a session whose last key press led to a call that failed.
const failedCall = "the call to "

// noteCall keeps a call's failure as the detail, unless something graver is there.
// A call that succeeds later leaves it: that may only be the menu reporting the failure.
func (r *Record) noteCall(service, outcome string, failed bool) {
	if failed && r.Outcome == "" && r.Detail == "" {
		r.Detail = failedCall + service + " " + outcome
	}
}

// forgetFailedCall follows an answer that carries the dialogue on.
func (r *Record) forgetFailedCall() {
	if r.Outcome == "" && strings.HasPrefix(r.Detail, failedCall) {
		r.Detail = ""
	}
}

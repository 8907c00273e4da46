package aggregator

import (
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// Frames hold neither the address, which has the secret, nor the input, which may repeat PINs.

func (l *Link) traceRequest(p *Press) {
	if tap := l.options.Tap.Load(); tap != nil {
		f := l.frame(wire.In, string(p.Kind), p)
		f.Add("sequence", wire.Shown(p.Sequence))
		f.Add("imsi", strings.Clone(p.IMSI))
		(*tap)(f)
	}
}

func (l *Link) traceReply(p *Press, answer Answer, note string) {
	if tap := l.options.Tap.Load(); tap != nil {
		f := l.frame(wire.Out, l.format.replies.to(p.Kind, answer).what, p)
		f.Text = answer.Screen
		f.Add("note", note)
		(*tap)(f)
	}
}

func (l *Link) traceRefusal(why string) {
	if tap := l.options.Tap.Load(); tap != nil {
		f := l.frame(wire.In, "refused", &Press{})
		f.Add("reason", why)
		(*tap)(f)
	}
}

func (l *Link) frame(direction wire.Direction, command string, p *Press) wire.Frame {
	f := wire.Frame{Time: time.Now(), Account: l.options.Account, Direction: direction, Command: command, MSISDN: strings.Clone(p.MSISDN)}
	if p.Session != "" {
		f.Key = ussd.Key{ID: nameOf(p)}
	}
	// Some gateways make an id from the number, which not every reader of a trace may see.
	if p.MSISDN != "" && !strings.Contains(p.Session, p.MSISDN[max(len(p.MSISDN)-7, 0):]) {
		f.Add("session", wire.Shown(p.Session))
	}
	return f
}

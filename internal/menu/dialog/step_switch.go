package dialog

import (
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/ussd"
)

type switchStep menu.SwitchPlan

func init() {
	register(menu.SwitchType, func(p *menu.SwitchPlan) behaviour { return (*switchStep)(p) })
}

func (s *switchStep) enter(w *walk) {
	pass := w.render(s.Pass, nil)
	// The gateway and the other service keep records of their own.
	if pass.Masked != "" {
		w.mistake("a switch cannot pass on a secret")
	}
	text := w.env.Limits.Clip(pass.Text)
	w.finish(Result{Kind: DoSwitch, Switch: &ussd.Switch{Code: s.Code, Text: text, Local: s.Local}}, waiting)
}

func (s *switchStep) resume(w *walk, _ Input) { w.fail(s.Failed) }
